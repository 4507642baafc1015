use crate::{
    import::{Decimal, Dialect, File, Header},
    labs::own::{data_file::DataFile, files::receive},
    language::{self, Array, fault::Part, source::Source},
};

const MODEL: &str = "model { for (i in 1:N) { y[i] ~ dnorm(mu + b * x[i], k) } mu ~ dnorm(0, 1) }";

fn dropped(data: &str, name: &str, text: &str, open: Part) -> (Source, String) {
    let source = Source { model: MODEL.into(), data: data.into(), ..Source::default() };
    let received =
        receive(source, &[File { name: name.into(), bytes: text.into() }], open).unwrap();
    (received.source, String::from_iter(received.notes.into_iter().map(|note| note.text)))
}

#[track_caller]
fn arrays(data: &str) -> Vec<Array> {
    language::read_data(data, None, MODEL).unwrap().arrays().cloned().collect()
}

#[test]
fn a_file_is_initial_values_only_if_its_name_says_so_and_it_is_no_table() {
    for name in ["inits.R", "ratsinits.txt", "seeds-init2.txt", "Initial values.txt", "m_initial.R"]
    {
        let (source, notes) = dropped("", name, "list(mu = 1)", Part::Data);
        assert!(source.data.is_empty() && notes.contains("initial values"), "{name}");
    }
    for name in ["salinity.json", "affinity.R", "definition.txt", "initial_weights.json"] {
        assert_eq!(dropped("", name, "list(y = 1)", Part::Data).0.inits, "", "{name}");
    }
    for (name, open) in
        [("salinity.csv", Part::Data), ("init.csv", Part::Data), ("y.csv", Part::Inits)]
    {
        let (source, _) = dropped("", name, "y\n1\n2\n", open);
        assert!(source.inits.is_empty() && source.data == "y\n1\n2\n", "{name}");
    }
}

#[test]
fn a_table_keeps_the_constants_and_none_of_the_old_tables_columns() {
    let constants = "k = 0.5, R = matrix(c(1, 2, 3, 4, 5, 6), 2), n = 3";
    let old = format!("list({constants}, N = 3, y = c(7, 8, 9), x = c(1, 2, 3))");
    let (source, notes) = dropped(&old, "new.csv", "y\n1\n2\n3\n4\n", Part::Data);
    let expected = format!("list({constants}, N = 4, y = c(1, 2, 3, 4))");
    assert_eq!(arrays(&source.data), arrays(&expected));
    assert!(
        notes.contains("Gone with the old data: `x`") && notes.contains("`n` is still 3"),
        "{notes}"
    );

    let (source, notes) = dropped("k <- 2\nb <- c(1,", "new.csv", "y\n1\n2\n", Part::Data);
    assert!(!source.data.contains('k') && notes.contains("Undo"), "{notes}");
}

#[test]
fn a_dropped_table_stays_as_it_is_beneath_the_constants_as_they_were_typed() {
    let (constants, table) = ("# A precision\nk <- 0.5\n\n", "y;site\n1,5;north\n2,5;south\n");
    let (source, notes) = dropped(&format!("{constants}y,x\n7,8\n"), "new.csv", table, Part::Data);
    assert_eq!(source.data, format!("{constants}{table}"));
    assert!(notes.contains("Kept from before: `k`.Gone with the old data: `x`."), "{notes}");

    let (source, notes) = dropped(&source.data, "new.json", r#"{"y": 1}"#, Part::Data);
    assert_eq!(source.data, r#"{"y": 1}"#);
    assert!(notes.contains("Gone with the old data: `k`, `site`."), "{notes}");
}

#[test]
fn a_workbook_or_a_file_that_needs_flags_is_kept_as_plain_csv() {
    let kept = |bytes: &[u8], dialect| DataFile::read(bytes, &dialect, MODEL).map(|file| file.text);
    let commas = Dialect { decimal: Some(Decimal::Comma), ..Dialect::default() };
    assert_eq!(
        kept(b"y;site;note\n1.234;New York;\n2,5;a|b;5%\n", commas.clone()).unwrap(),
        "y,site,note\n1234,\"New York\",NA\n2.5,\"a|b\",\"5%\"\n"
    );
    // Without the flag, 1.5 would pass.
    assert_eq!(kept(b"y;z\n2,5;1.5\n3;2.5\n", commas.clone()).unwrap(), "y\n2.5\n3\n");
    assert!(kept(b"y\n1.5\n2.5\n", commas).unwrap_err().contains("decimal mark"));
    let headed = Dialect { header: Some(Header::Present), ..Dialect::default() };
    assert_eq!(kept(b"2019,2020\n1,2\n", headed.clone()).unwrap(), "X2019,X2020\n1,2\n");
    // With its row names gone, the last row would pass for a total.
    let refusal = kept(b",kind,y\n1,part,2\n2,rest,3\n3,total,5\n", headed).unwrap_err();
    assert!(refusal.contains("would be read otherwise"), "{refusal}");

    let workbook = include_bytes!("../../tests/browser/heights.xlsx");
    let text = kept(workbook, Dialect::default()).unwrap();
    assert!(!language::is_notation(&text) && arrays(&text).len() > 1, "{text}");
}
