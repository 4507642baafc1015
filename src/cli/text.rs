//! What the terminal shows: tables, JSON and progress.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::{io, io::Write};

/// Aligns the first and last columns left, and the numbers between them right.
pub fn write_table(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell: &String| cell.chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
            let is_text = column == 0 || column + 1 == columns;
            if is_text { format!("  {cell:<width$}") } else { format!("  {cell:>width$}") }
        });
        // Plain hyphens, so that numbers can be pasted into other programs.
        writeln!(out, "{}", cells.collect::<String>().trim_end().replace('−', "-"))?;
    }
    Ok(())
}

pub fn write_json(out: &mut dyn Write, value: &serde_json::Value) -> io::Result<()> {
    writeln!(out, "{value:#}")
}

/// A bar on standard error, drawn only if that is a terminal.
pub fn progress(length: usize, unit: &str) -> ProgressBar {
    let template = format!("{{wide_bar}} {{human_pos}}/{{human_len}} {unit}, {{eta}} left");
    let style = ProgressStyle::with_template(&template).expect("the template is fixed");
    ProgressBar::new(length as u64).with_style(style).with_finish(ProgressFinish::AndClear)
}
