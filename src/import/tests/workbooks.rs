use super::*;
use proptest::prelude::*;
use std::io::{Cursor, Write};

fn archive(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Each sheet as its kind, its state and its rows. Style 1 is a duration's, and 2 a date's.
fn workbook(sheets: &[[&str; 3]]) -> Vec<u8> {
    let relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut listed, mut related, mut parts) = (String::new(), String::new(), Vec::new());
    for (i, [kind, state, rows]) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="S{i}" sheetId="{i}" state="{state}" r:id="r{i}"/>"#);
        related += &format!(
            r#"<Relationship Id="r{i}" Type="{relation}/{kind}" Target="{kind}s/sheet{i}.xml"/>"#
        );
        parts.push((
            format!("xl/{kind}s/sheet{i}.xml"),
            format!("<{kind}><sheetData>{rows}</sheetData></{kind}>"),
        ));
    }
    let common = [
        (
            "_rels/.rels",
            format!(
                r#"<Relationships><Relationship Id="r1" Type="{relation}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{relation}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{related}</Relationships>")),
        (
            "xl/styles.xml",
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="46"/><xf numFmtId="14"/></cellXfs></styleSheet>"#
                .into(),
        ),
    ];
    archive(&[common.map(|(name, xml)| (name.into(), xml)).to_vec(), parts].concat())
}

/// Each row as its cells' addresses and contents.
fn sheet(rows: &[&[(&str, &str)]]) -> Vec<u8> {
    let cell = |(at, text): &(&str, &str)| match text.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{at}"><v>{text}</v></c>"#),
        Err(_) => format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let rows =
        rows.iter().map(|row| format!("<row>{}</row>", String::from_iter(row.iter().map(cell))));
    workbook(&[["worksheet", "visible", &String::from_iter(rows)]])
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

#[test]
fn charts_and_hidden_sheets_are_passed_over_and_durations_are_numbers() {
    let rows = |style: u8, a: f64| {
        format!(
            r#"<row><c r="A1" s="{style}"><v>{a}</v></c></row><row><c r="A2" s="{style}"><v>0.25</v></c></row>"#
        )
    };
    let bytes = workbook(&[
        ["chartsheet", "visible", ""],
        ["worksheet", "hidden", &rows(0, 7.0)],
        ["worksheet", "visible", &rows(1, 1.5)],
    ]);
    assert_eq!(values("student-t", &bytes), [[1.5, 0.25]]);
    assert!(read("student-t", &bytes).unwrap().1.contains("in days"));
    let hidden = Dialect { sheet: Some("S1".into()), ..Dialect::default() };
    assert_eq!(
        preview_as("student-t", bytes, hidden, Columns::Evident).unwrap().table.unwrap().columns[0]
            .values,
        [7.0, 0.25]
    );
}

#[test]
fn a_date_is_shown_as_one() {
    let row = |(number, serial): (usize, &str)| {
        format!(
            r#"<row><c r="A{number}" s="2"><v>{serial}</v></c><c r="B{number}"><v>{number}.5</v></c></row>"#
        )
    };
    let header = r#"<row><c r="A1" t="inlineStr"><is><t>date</t></is></c><c r="B1" t="inlineStr"><is><t>y</t></is></c></row>"#;
    let rows =
        header.to_owned() + &String::from_iter((2..).zip(["45361", "45361.75", "1e300"]).map(row));
    let bytes = workbook(&[["worksheet", "visible", &rows]]);
    let shown = preview_as("student-t", bytes, Dialect::default(), Columns::Evident).unwrap().rows;
    let dates = Vec::from_iter(shown[1..].iter().map(|row| &row[1]));
    assert_eq!(dates, ["2024-03-10", "2024-03-10 18:00:00", "a date after 9999"]);
}

#[test]
fn other_archives_are_named() {
    for (entry, format) in
        [("content.xml", "OpenDocument"), ("theta.npy", "NumPy"), ("data.csv", "Unpack it")]
    {
        assert_refused("student-t", archive(&[(entry.into(), String::new())]), format);
    }
}

/// Rewrites the size that the archive's directory declares for its last entry.
fn declaring(size: u32) -> Vec<u8> {
    let mut bytes = example();
    let entry = bytes.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap();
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
        prop_assert!(read("multivariate-t", bytes).map_or(true, |(table, _)| table.rows() == 2));
    }
}
