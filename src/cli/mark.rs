//! `mixwell mark`.

use super::{Failure, reading};
use crate::{
    import::File,
    lessons::{marking::Pile, task::Attempt},
};
use clap::Args;
use rayon::prelude::*;
use std::io::Write;

#[derive(Args)]
pub struct Mark {
    /// Files from “Hand in”, and any lesson files that they were made with
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// Print CSV instead of a table
    #[arg(long)]
    csv: bool,
}

impl Mark {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let open = |path: &String| {
            reading::open(path).unwrap_or_else(|problem| {
                eprintln!("mixwell: {problem}");
                File { name: path.clone(), bytes: Vec::new() }
            })
        };
        let pile = Pile::read(&Vec::from_iter(self.files.iter().map(open)));
        let marks = pile.marks(&pile.attempts.par_iter().map(Attempt::check).collect::<Vec<_>>());
        if self.csv {
            return Ok(out.write_all(marks.csv.as_bytes())?);
        }
        // The last two columns are sentences, which go under their row.
        let width = |column: usize| {
            marks.brief.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
        };
        let widths = [0, 1, 2, 3, 4].map(width);
        for (index, row) in marks.brief.iter().enumerate() {
            let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
            writeln!(out, "{}", String::from_iter(cells).trim_end())?;
            for column in (5..7).filter(|&column| index > 0 && !row[column].is_empty()) {
                writeln!(out, "  {}: {}", marks.brief[0][column], row[column])?;
            }
        }
        Ok(())
    }
}
