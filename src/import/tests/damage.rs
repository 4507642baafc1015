//! Sound files that are cut, padded and mangled.

use super::{draws::open, *};
use proptest::prelude::*;

const LAB: &str = "multivariate-t";

/// Rows of two values to three decimals, the second far from 0.
fn rows() -> impl Strategy<Value = Vec<[f64; 2]>> {
    let row = [-999..999, 500_000..510_000]
        .prop_map(|row: [i32; 2]| row.map(|whole| f64::from(whole) / 1e3));
    prop::collection::vec(row, 45..60)
}

fn lines(rows: &[[f64; 2]], delimiter: &str) -> Vec<String> {
    let body = rows.iter().map(|[a, b]| format!("{a:.3}{delimiter}{b:.3}"));
    [format!("a{delimiter}b")].into_iter().chain(body).collect()
}

fn columns(rows: &[[f64; 2]]) -> Vec<Vec<f64>> {
    (0..2).map(|k| rows.iter().map(|row| row[k]).collect()).collect()
}

/// The values, and whether anything was said beyond the routine.
type Reading = Result<(Vec<Vec<f64>>, bool), String>;

/// As data, and as draws.
fn readings(text: &str) -> [Reading; 2] {
    let is_said =
        |notes: &[Note]| notes.iter().any(|note| note.is_warning || note.text.contains("Skipped"));
    let data = preview_as(LAB, text, Dialect::default(), Columns::Evident).and_then(|read| {
        Ok((
            read.table?.columns.into_iter().map(|column| column.values).collect(),
            is_said(&read.notes),
        ))
    });
    let draws = open(&[text], Default::default()).map(|draws| {
        (
            draws.variables.into_iter().map(|variable| variable.chains.concat()).collect(),
            is_said(&draws.notes),
        )
    });
    [data, draws]
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn a_cut_file_gives_whole_rows_or_says_so(rows in rows(), delimiter in "[,\t ]", lost in 1..50usize) {
        let text = lines(&rows, &delimiter).join("\n") + "\n";
        let [data, draws] = readings(&text[..text.len() - lost]);
        let is_whole = |found: &[Vec<f64>]| found == columns(&rows[..found[0].len()]);
        prop_assert!(data.map_or(true, |(found, is_said)| is_said || is_whole(&found)));
        prop_assert!(is_whole(&draws.unwrap().0));
    }

    #[test]
    fn padding_changes_nothing(rows in rows(), delimiter in "[,\t]", pads in prop::collection::vec((0..45usize, 0..5usize), 1..6), trailing in 0..3usize) {
        let mut lines = Vec::from_iter(lines(&rows, &delimiter).into_iter().map(|line| line + &delimiter.repeat(trailing)));
        for (place, pad) in pads {
            lines.insert(place, ["", "  ", "# a remark", &delimiter, "\"# quoted\""][pad].into());
        }
        for reading in readings(&(lines.join("\r\n") + "\r\n")) {
            prop_assert_eq!(reading, Ok((columns(&rows), false)));
        }
    }

    #[test]
    fn a_mangled_row_spoils_no_other(rows in rows(), row in 0..45usize, place in 0..13usize, junk in "[a-d,;\"%é ]{1,3}") {
        let mut lines = lines(&rows, ",");
        lines[row + 1].insert_str(place, &junk);
        for (found, is_said) in readings(&(lines.join("\n") + "\n")).into_iter().flatten() {
            prop_assert!(is_said || found == columns(&rows), "{}", lines[row + 1]);
        }
    }

    #[test]
    fn no_mixture_of_telling_names_and_values_panics(
        names in prop::collection::vec("chain|run|iter|warmup|weight|lw|name|value|freq|time|status|vi|y|x|lower|n|lp__|chain1|a\\.1", 1..5),
        cells in prop::collection::vec("0|1|2|-1|0\\.5|NA|inf|dead|yes|warmup|1e300", 4..120),
        is_uniform: bool,
    ) {
        let cells = if is_uniform { vec![&cells[..4]; 30].concat() } else { cells };
        let body = Vec::from_iter(cells.chunks_exact(names.len()).map(|row| row.join(",")));
        let text = format!("{}\n{}", names.join(","), body.join("\n"));
        for lab in ["probit", "censored", "hierarchical", "dirichlet-process", "poisson-ar1"] {
            if let Ok((table, _)) = read(lab, &text) {
                prop_assert_eq!(labs::find(lab).unwrap().roles.check(&table), Ok(()));
            }
        }
        for variable in open(&[&text], Default::default()).map_or(Vec::new(), |draws| draws.variables) {
            let row = crate::report::summary::Scores::of("", &variable, 0, None).row();
            prop_assert!(!row[1..].concat().contains("NaN"));
        }
    }
}
