use crate::{
    import::{File, model_files::receive},
    language::{self, fault::Part, source::Source},
};

const MODEL: &str = "model { for (i in 1:N) { y[i] ~ dnorm(mu + b * x[i], k) } mu ~ dnorm(0, 1) }";

fn dropped(data: &str, name: &str, text: &str, open: Part) -> (Source, String) {
    let source = Source { model: MODEL.into(), data: data.into(), ..Source::default() };
    let received =
        receive(source, &[File { name: name.into(), bytes: text.into() }], open).unwrap();
    (received.source, String::from_iter(received.notes.into_iter().map(|note| note.text)))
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
        assert!(source.inits.is_empty() && source.data.contains("y <- c(1, 2)"), "{name}");
    }
}

#[test]
fn a_table_keeps_the_constants_and_none_of_the_old_tables_columns() {
    let constants = "k = 0.5, R = matrix(c(1, 2, 3, 4, 5, 6), 2), n = 3";
    let old = format!("list({constants}, N = 3, y = c(7, 8, 9), x = c(1, 2, 3))");
    let (source, notes) = dropped(&old, "new.csv", "y\n1\n2\n3\n4\n", Part::Data);
    let expected = format!("list({constants}, N = 4, y = c(1, 2, 3, 4))");
    assert_eq!(
        language::arrays(&source.data, None).unwrap(),
        language::arrays(&expected, None).unwrap()
    );
    assert!(
        notes.contains("Gone with the old data: `x`") && notes.contains("`n` is still 3"),
        "{notes}"
    );

    let (source, notes) = dropped("k <- 2\nb <- c(1,", "new.csv", "y\n1\n2\n", Part::Data);
    assert!(!source.data.contains('k') && notes.contains("Undo"), "{notes}");
}
