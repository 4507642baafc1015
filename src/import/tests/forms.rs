//! One table, as people save it.

use super::*;
use crate::import::Decimal;
use proptest::prelude::*;

const LAB: &str = "multivariate-t";
const CLEAN: &str = "größe,dose\n1234.5,-2\n0.25,30\n7,4.5\n";

#[test]
fn every_form_gives_the_same_numbers() {
    let utf16 =
        |unit: fn(u16) -> [u8; 2], text: &str| Vec::from_iter(text.encode_utf16().flat_map(unit));
    let marked = format!("\u{feff}{CLEAN}");
    let encodings = [
        marked.clone().into_bytes(),
        utf16(u16::to_le_bytes, &marked),
        utf16(u16::to_be_bytes, &marked),
        utf16(u16::to_le_bytes, CLEAN),
        CLEAN.chars().map(|letter| letter as u8).collect(),
    ];
    let layouts = [
        CLEAN,
        "größe;dose\r\n1234,5;-2\r\n0,25;30\r\n7;4,5",
        "größe;dose\r1.234,5;−2\r0,25;30\r7;4,5\r",
        "größe\tdose\n1 234,5\t-2\n0,25\t30\n7\t4,5\n",
        "größe\tdose\t\n1,234.5\t-2\t\n.25\t3E+01\t\n+7\t4.5\t\n",
        "  größe   dose\n 1234.5     -2\n   0.25     30\n      7    4.5\n",
        "\"größe\",\"dose\"\n\"1,234.5\",\"-2\"\n\"0.25\",\"30\"\n\"7\",\"4.5\"\n",
        "größe, \"dose\"\n1234.5, -2\n0.25, 30\n7, 4.5\n",
        "sep=;\ngröße;dose\n1'234.5;-2\n0.25;30\n7;4.5\n",
        "Trial of 3 May\n\ngröße,dose\n1234.5,-2\n0.25,30\n7,4.5\n",
        "Trial, second round;\n;\ngröße;dose\n1234,5;-2\n;\n0,25;30\n7;4,5\n;\nSource: our lab;\n",
        "# made by hand\n# twice\ngröße,dose\n1234.5,-2\n\n# a pause\n0.25,30\n7,4.5\n\n\n",
        "\"\",\"größe\",\"dose\"\n\"1\",1234.5,-2\n\"2\",0.25,30\n\"3\",7,4.5\n",
        "\"größe\" \"dose\"\n\"a b\" 1234.5 -2\n\"c\" 0.25 30\n\"d\" 7 4.5\n",
        "site,größe,dose\nA,1234.5,-2\nB,0.25,30\nC,7,4.5\nTotal,1241.75,32.5\n",
    ];
    let expected =
        Table::new([("größe", vec![1234.5, 0.25, 7.0]), ("dose", vec![-2.0, 30.0, 4.5])]);
    for bytes in encodings.into_iter().chain(layouts.map(Vec::from)) {
        assert_eq!(
            read(LAB, &bytes).map(|(table, _)| table),
            Ok(expected.clone()),
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn one_column_is_not_split_at_its_commas_or_spaces() {
    for text in [
        "passage time\n1,5\n2\n1 300,25\n",
        "1,5\n2\n1300,25\n",
        "A title\ny\n1.5\n2\n1,300.25\n",
        "1.5\n2\n1300.25",
    ] {
        assert_eq!(values("student-t", text), [[1.5, 2.0, 1300.25]], "{text}");
    }
    assert_eq!(values("student-t", "y\n1,5\n2,5\n3,25\n"), [[1.5, 2.5, 3.25]]);
    assert_eq!(values(LAB, "1,5\n2,5\n3,25\n"), [[1.0, 2.0, 3.0], [5.0, 5.0, 25.0]]);
}

#[test]
fn missing_values_are_counted_aloud() {
    for gap in ["", "NA", "n/a", "NaN", "#N/A", "null", "None", ".", "-", "?"] {
        let (table, notes) = read(LAB, format!("x,y\n1,2\n{gap},3\n4,5\n")).unwrap();
        assert_eq!(table, Table::new([("x", vec![1.0, 4.0]), ("y", vec![2.0, 5.0])]), "{gap}");
        assert!(
            notes.contains("Dropped 1 row with missing values, leaving 2. They are at: 3."),
            "{notes}"
        );
    }
    assert!(values("missing-normal", "x,y\n1,2\nNA,3\n")[0][1].is_nan());
}

#[test]
fn a_fault_is_named_with_its_row_and_column() {
    for (text, cause) in [
        ("x,y\n1,2\n\n3,4O\n5,6\n", "row 4, column “y”: “4O” is not a number"),
        ("x,y\n1O,2O\n3,4\n5,6\n7,8\n", "row 2, column “x”: “1O” is not a number"),
        ("x,y\n1,2\n#DIV/0!,4\n5,6\n", "row 3, column “x”"),
        ("y\n#DIV/0!\n1\n2\n5\n", "row 2, column “y”: “#DIV/0!”"),
        ("y\nabout 49\n1\n2\n5\n", "row 2, column “y”: “about 49”"),
        ("x,y\n1,2\n3,4,5\n6,7\n", "row 3 has 3 cells, but the table has 2 columns"),
        ("x,y\n1,2\n3\n6,7\n", "row 3 has 1 cell"),
        ("x,y\n1,2\n3,\"4\n6,7\n", "row 3 opens a quote"),
        (
            "x;y\n1,5;2\n2.5;3\n3,5;4\n",
            "row 3, column “x”: “2.5” does not use the file’s decimal mark",
        ),
        ("x,y\n1,2\n3,inf\n", "row 3, column “y”: “infinite” is not a finite number"),
        ("", "no rows"),
        ("x,y\n", "no rows"),
        ("\u{1}\0\u{2}\u{3}abcdefgh", "not text"),
    ] {
        assert_refused(LAB, text, cause);
    }
}

#[test]
fn an_ambiguous_mark_is_asked_about_and_never_guessed() {
    let text = "x;y\n1.234;1\n2.500;2\n";
    assert_refused(
        LAB,
        text,
        "row 2, column “x”: “1.234” could have a decimal mark or a thousands mark",
    );
    assert_refused(LAB, "x\ty\n1,234\t1\n2,500\t2\n", "could have a decimal mark");
    for (decimal, first) in [(Decimal::Point, 1.234), (Decimal::Comma, 1234.0)] {
        let dialect = Dialect { decimal: Some(decimal), ..Dialect::default() };
        assert_eq!(
            preview_as(LAB, text, dialect, Columns::Evident).unwrap().table.unwrap().columns[0]
                .values[0],
            first
        );
    }
    assert_eq!(values(LAB, "x;y\n1.234;1,5\n2.500;2\n")[0], [1234.0, 2500.0]);
}

#[test]
fn fasta_is_read_in_either_case_wrapped_and_uneven() {
    assert_eq!(
        values("motif", ">a one\r\nac\r\nGT\r\n\r\n>b\r\ntt\r\n"),
        [vec![0.0, 1.0, 2.0, 3.0], vec![3.0, 3.0]]
    );
    assert_refused("motif", ">a\nACNT\n", "line 2, base 3 of “a”");
}

#[test]
fn too_large_a_file_is_refused_with_its_limit() {
    assert_eq!(
        crate::import::check_size("a", 100_000_001),
        Err("a has 101 MB, and the limit is 100 MB".into())
    );
    assert_refused("student-t", "1\n".repeat(1_000_200), "more than 1,000,000 rows");
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { cases: 3_000, ..crate::seeded() })]
    #[test]
    fn no_text_makes_a_reader_panic(text in r#"([0-9]|1|[,;\t .]|\n|\n|"|#|NA|-|−|e|x|yes|>|inf|chain|lp__|Total){0,40}"#) {
        for lab in ["student-t", "probit", "censored", "latent-class", "motif"] {
            if let Ok(Preview { table: Ok(table), .. }) = preview_as(lab, &text, Dialect::default(), Columns::Guessed) {
                prop_assert!(table.columns.iter().flat_map(|column| &column.values).all(|value| !value.is_infinite()));
            }
        }
        if let Ok(draws) = draws::open(&[&text], Default::default()) {
            let variable = draws.variables[0].clone();
            let diagnosis = crate::figures::diagnosis::Diagnosis { variable, warmup: 0, exact: None };
prop_assert!(!diagnosis.make().1.is_empty());
        }
    }

    #[test]
    fn any_numbers_come_back_from_any_delimiter(rows in prop::collection::vec([-1e6..1e6f64, -1.0..1.0], 2..6), style in 0..6usize) {
        let (delimiter, mark) = [(",", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), (";", ".")][style];
        let lines = String::from_iter(rows.iter().map(|row| row.map(|value| value.to_string().replace('.', mark)).join(delimiter) + "\n"));
        prop_assert_eq!(values(LAB, format!("a{delimiter}b\n{lines}")), [0, 1].map(|k| Vec::from_iter(rows.iter().map(|row| row[k]))));
    }
}
