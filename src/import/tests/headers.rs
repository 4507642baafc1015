//! First and last rows that are not what they seem.

use super::*;

const LAB: &str = "multivariate-t";
const ROWS: &str = "1.5,20.5\n2.5,21.5\n0.5,19.5\n3.5,22.5\n";
const VALUES: [[f64; 4]; 2] = [[1.5, 2.5, 0.5, 3.5], [20.5, 21.5, 19.5, 22.5]];

fn names(text: &str) -> Vec<String> {
    read(LAB, text).unwrap().0.columns.into_iter().map(|column| column.name).collect()
}

#[test]
fn a_header_of_numbers_is_told_from_data_or_doubted() {
    let [guessed, offered] =
        doubted(LAB, &format!("0,1\n{ROWS}"), "Row 1 (0, 1) numbers the columns");
    assert_eq!((guessed, offered[0].len()), (VALUES.map(Vec::from).to_vec(), 5));
    assert_eq!(doubted("student-t", ",0\n0,51\n1,53\n2,50\n", "Row 1")[0], [[51.0, 53.0, 50.0]]);
    let [guessed, offered] = doubted("student-t", "0\n3\n0\n1\n", "may be a header");
    assert_eq!([guessed[0].len(), offered[0].len()], [4, 3]);
    assert_eq!(settled(LAB, &format!("2,20\n{ROWS}"))[0].len(), 5);
}

#[test]
fn a_comment_can_be_the_header() {
    for header in ["# a,b", "#a, b", "# a b", "# made today, by hand, twice\n# a,b"] {
        assert_eq!(names(&format!("{header}\n{ROWS}")), ["a", "b"], "{header}");
    }
    for remark in ["# seed = 3, n = 4", "# heights of four people"] {
        assert_eq!(names(&format!("{remark}\n{ROWS}")), ["V1", "V2"]);
    }
}

#[test]
fn words_under_the_header_do_not_take_its_place() {
    for row in ["pending,pending", "n.d.,lost", "x,x\nx,x"] {
        let text = format!("girth,height\n{row}\n{ROWS}");
        assert_eq!(doubted(LAB, &text, "Row 1 is taken as the header")[0], VALUES);
        assert_eq!(names(&text), ["girth", "height"]);
    }
    let with_units = format!("girth,height\n(m),cm\n{ROWS}");
    assert_eq!((settled(LAB, &with_units).len(), &*names(&with_units)[0]), (2, "girth"));
    doubted(LAB, &format!("trees,oak\ngirth,height\n{ROWS}"), "Row 2 is taken as the header");
    let swapped = "lab,se,mean\nL1,broken,spilt\nL2,2,15\nL3,3,14\nL4,1,16\n";
    assert_eq!(doubted("hierarchical", swapped, "row 2")[0][0], [15.0, 14.0, 16.0]);
}

#[test]
fn a_short_header_never_shifts_the_names_in_silence() {
    let (table, notes) = read(LAB, "k\ta\tb\n0\t1.5\t\t7\n10\t2.5\t\t8\n").unwrap();
    assert_eq!(
        table,
        Table::new([("k", vec![0.0, 10.0]), ("a", vec![1.5, 2.5]), ("b", vec![7.0, 8.0])])
    );
    assert!(notes.contains("Empty: column 3"), "{notes}");
    assert_refused(LAB, "iter a b\n1 0.5 7 3\n2 0.7 8 4\n", "the header has 3 cells");
    assert!(both_readings(LAB, "a b\n4 0.5 7\n9 0.7 8\n")[0].1.contains("a cell short"));
    assert_eq!(settled(LAB, "a b\n1 0.5 7\n2 0.7 8\n"), [[0.5, 0.7], [7.0, 8.0]]);
}

#[test]
fn data_keep_a_last_line_that_looks_cut_off_but_say_so() {
    let rows = String::from_iter((0..10).map(|i| format!("{}.5\n", 170 + i * 7 % 10)));
    let [guessed, offered] = doubted("student-t", &format!("y\n{rows}17"), "cut off at “17”");
    assert_eq!([guessed[0].len(), offered[0].len()], [11, 10]);
    assert_eq!(settled("student-t", &format!("y\n{rows}171"))[0].len(), 11);
    assert_eq!(settled("student-t", &format!("y\n{rows}17\n"))[0].len(), 11);
}

#[test]
fn other_formats_are_named() {
    for (bytes, format) in [
        (&b"\x93NUMPY\x01\0"[..], "NumPy"),
        (b"\x1F\x8B\x08", "gzip"),
        (b"\x89HDF\r\n", "netCDF"),
        (b"{\"y\": [1, 2]}", "JSON"),
    ] {
        assert_refused(LAB, bytes, format);
    }
}
