//! Scores as a table in CSV or LaTeX.

use super::latex::escaped;
use crate::{data::quoted, plot::number, report::summary::Scores};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Format {
    Csv,
    Latex,
}

impl Format {
    pub fn write(self, all: &[Scores]) -> String {
        if self == Self::Csv { csv(all) } else { latex(all) }
    }
}

fn csv(all: &[Scores]) -> String {
    let keys = Scores::new("", "", &[], None).figures().map(|(key, _)| key);
    let row = |scores: &Scores| {
        let figures = scores.figures().map(|(_, figure)| figure.map_or("NA".into(), number::exact));
        let texts = [
            scores.check.map_or("", |check| check.verdict.text()),
            &scores.note().unwrap_or_default(),
        ]
        .map(inert);
        format!(
            "{},{},{},{}\n",
            inert(&scores.sampler),
            inert(&scores.name),
            figures.join(","),
            texts.join(",")
        )
    };
    format!(
        "sampler,variable,{},check,note\n{}",
        keys.join(","),
        String::from_iter(all.iter().map(row))
    )
}

/// A cell that no spreadsheet will run as a formula, whichever delimiter it splits on.
pub fn inert(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    match quoted(&format!("{guard}{text}")) {
        cell if cell.contains([';', '\t']) && !cell.starts_with('"') => format!("\"{cell}\""),
        cell => cell,
    }
}

/// Needs no package.
fn latex(all: &[Scores]) -> String {
    let mut lines = vec![
        r"\begin{tabular}{lrrrrrrrrl}".to_owned(),
        r"\hline".into(),
        r"Quantity & Mean & MCSE & SD & 2.5\% & 97.5\% & Lag-1 & ESS & $\hat R$ & Check \\".into(),
    ];
    for same in all.chunk_by(|a, b| a.sampler == b.sampler) {
        lines.push(r"\hline".into());
        let sampler = &same[0].sampler;
        if !sampler.is_empty() {
            lines.push(format!(r"\multicolumn{{10}}{{l}}{{\textit{{{}}}}} \\", escaped(sampler)));
        }
        for scores in same {
            let row = scores.row();
            let cells = [0, 1, 2, 3, 4, 6, 7, 8, 10].map(|column| escaped(&row[column]));
            // The braces keep a name that begins with [ or * from joining the line break above.
            lines.push(format!(
                r"{{}}{} & {} \\",
                cells.join(" & "),
                scores.check.map_or("", |check| check.verdict.text())
            ));
        }
    }
    lines.join("\n") + "\n\\hline\n\\end{tabular}\n"
}
