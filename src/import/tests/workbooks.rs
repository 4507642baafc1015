use super::*;
use proptest::prelude::*;
use std::io::{Cursor, Write};

fn workbook(rows: &str) -> Vec<u8> {
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let parts = [
        (
            "_rels/.rels",
            format!(
                r#"<Relationships><Relationship Id="r1" Type="{relation}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns:r="{relation}"><sheets><sheet name="Data" sheetId="1" r:id="r1"/></sheets></workbook>"#
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            format!(
                r#"<Relationships><Relationship Id="r1" Type="{relation}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/worksheets/sheet1.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
    ];
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each row as its cells' addresses and contents.
fn sheet(rows: &[&[(&str, &str)]]) -> Vec<u8> {
    let cell = |(at, text): &(&str, &str)| match text.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{at}"><v>{text}</v></c>"#),
        Err(_) => format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    workbook(&String::from_iter(
        rows.iter().map(|row| format!("<row>{}</row>", String::from_iter(row.iter().map(cell)))),
    ))
}

fn example() -> Vec<u8> {
    sheet(&[
        &[("A1", "A title")],
        &[("B3", "x"), ("C3", "y")],
        &[("B4", "1.234"), ("C4", "2")],
        &[("B5", "3")],
        &[("B6", "-4"), ("C6", "5")],
    ])
}

#[test]
fn a_table_is_found_below_a_title_and_away_from_the_corner() {
    assert_eq!(
        read("multivariate-t", example()).unwrap().0,
        Table::new([("x", vec![1.234, -4.0]), ("y", vec![2.0, 5.0])])
    );
}

/// Rewrites the size that the archive's directory declares for its last entry.
fn declaring(size: u32) -> Vec<u8> {
    let mut bytes = example();
    let entry = bytes.windows(4).rposition(|own| own == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
    bytes
}

#[test]
fn a_bomb_is_refused_whether_or_not_it_admits_its_size() {
    assert_refused("multivariate-t", declaring(4_000_000_000), "more than 500 MB");
    assert_refused("multivariate-t", declaring(10), "not a sound .xlsx");
    assert_eq!(values("student-t", sheet(&[&[("A1", "1")], &[("A1048576", "2")]])), [[1.0, 2.0]]);
}

proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn damage_is_refused_or_harmless(place in 4..900usize, byte: u8) {
        let mut bytes = example();
        let place = place % bytes.len();
        bytes[place] = byte;
        prop_assert!(read("multivariate-t", bytes).map_or(true, |own| own.0.rows() == 2));
    }
}
