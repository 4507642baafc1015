//! Names the formats that Mixwell does not read, so that a refusal gives the true cause.

const BEGINNINGS: [(&[u8], &str); 21] = [
    (b"\xD0\xCF\x11\xE0", "an old or password-protected Excel file"),
    (b"\x93NUMPY", "a NumPy array (.npy)"),
    (b"\x89HDF", "an HDF5 or netCDF file"),
    (b"CDF\x01", "a netCDF file"),
    (b"CDF\x02", "a netCDF file"),
    (b"PAR1\x15", "a Parquet file"),
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"\x1F\x8B", "a gzip archive, or R’s .rds or .RData"),
    (b"BZh91AY", "a bzip2 archive"),
    (b"\xFD7zXZ", "an xz archive"),
    (b"RDX3\n", "R’s .RData"),
    (b"X\n\0\0", "R’s .rds"),
    (b"\x80\x04\x95", "a Python pickle"),
    (b"\x80\x05\x95", "a Python pickle"),
    (b"MATLAB 5.0 MAT", "a MATLAB file"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"$FL2@", "an SPSS file"),
    (b"<stata_dta>", "a Stata file"),
    (b"%PDF", "a PDF document"),
    (b"\x89PNG", "a picture"),
    (b"\xFF\xD8\xFF", "a picture"),
];

/// Formats that are zip archives, by the end of an entry's name.
const ENTRIES: [(&str, &str); 5] = [
    ("content.xml", "an OpenDocument file (.ods)"),
    (".npy", "a NumPy archive (.npz)"),
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
    (".iwa", "an Apple Numbers file"),
    ("word/document.xml", "a Word document"),
];

const TEXTS: [(&[&str], &str); 3] = [
    (&["{\"", "{\n", "[{", "[[", "[\n"], "JSON"),
    (&["<?xml", "<!DOCTYPE", "<!doctype", "<html", "<table"], "a web page or XML"),
    (&["{\\rtf"], "rich text (.rtf)"),
];

fn refuse(format: Option<&str>) -> Result<(), String> {
    format.map_or(Ok(()), |format| {
        Err(format!("this is {format}, which Mixwell does not read. Save it as CSV or .xlsx"))
    })
}

pub fn check_bytes(bytes: &[u8]) -> Result<(), String> {
    refuse(
        BEGINNINGS.iter().find(|(beginning, _)| bytes.starts_with(beginning)).map(|&(_, why)| why),
    )
}

pub fn check_text(text: &str) -> Result<(), String> {
    let begins = |starts: &[&str]| starts.iter().any(|start| text.trim_start().starts_with(start));
    refuse(TEXTS.iter().find(|&&(start, _)| begins(start)).map(|&(_, why)| why))
}

pub fn check_archive(entries: &[String]) -> Result<(), String> {
    let has = |ending: &str| entries.iter().any(|entry| entry.ends_with(ending));
    match ENTRIES.iter().find(|&&(ending, _)| has(ending)) {
        _ if has("workbook.xml") => Ok(()),
        None if !has(".rels") => Err("this is a zip archive. Unpack it first".into()),
        found => refuse(found.map(|&(_, why)| why)),
    }
}
