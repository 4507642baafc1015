//! A table of counts by answers, and the margins of its split into two classes.

use crate::{data::Table, engine::Refusal};
use std::ops::Range;

const MOST_LEVELS: usize = 20;
const MOST_CELLS: usize = 5_000;

/// Probabilities or counts, each for both classes. Entry 0 is the classes' own; each item's
/// levels follow, the highest value first, so that entry [`YES`] is a yes to the first item.
pub type Margins = Vec<[f64; 2]>;
pub const YES: usize = 1;

pub struct Survey {
    /// Each distinct row of answers, as entries of the margins, with its count.
    pub cells: Vec<(Vec<usize>, f64)>,
    /// Each item's entries.
    pub items: Vec<Range<usize>>,
    /// Each entry's name: "year=1974".
    pub names: Vec<String>,
}

impl Survey {
    pub fn new(data: &Table) -> Result<Self, Refusal> {
        let mut rows =
            Vec::from_iter(data.columns[0].counts()?.iter().map(|&count| (vec![0], count)));
        let (mut items, mut names) = (Vec::new(), vec!["class".to_owned()]);
        for column in &data.columns[1..] {
            let mut levels = column.numbers()?.to_vec();
            levels.sort_by(|a, b| b.total_cmp(a));
            levels.dedup();
            if !(2..=MOST_LEVELS).contains(&levels.len()) {
                return Err(format!(
                    "An item takes 2 to {MOST_LEVELS} values, and “{}” has {}.",
                    column.name,
                    levels.len()
                )
                .into());
            }
            for ((entries, _), value) in rows.iter_mut().zip(&column.values) {
                entries.push(names.len() + levels.partition_point(|level| level > value));
            }
            items.push(names.len()..names.len() + levels.len());
            names.extend(levels.iter().map(|level| format!("{}={level}", column.name)));
        }
        rows.sort_by(|a, b| b.0.cmp(&a.0));
        let merged =
            |equal: &[(Vec<usize>, f64)]| (equal[0].0.clone(), equal.iter().map(|row| row.1).sum());
        match Vec::from_iter(rows.chunk_by(|a, b| a.0 == b.0).map(merged)) {
            cells if cells.len() > MOST_CELLS => Err(format!(
                "This lab takes up to {MOST_CELLS} patterns of answers, not {}.",
                cells.len()
            )
            .into()),
            cells if cells.iter().all(|cell| cell.1 == 0.0) => {
                Err(Refusal::of_data("Every count is 0."))
            }
            cells => Ok(Self { cells, items, names }),
        }
    }

    /// The probability of a cell and each class together.
    pub fn joint(entries: &[usize], theta: &[[f64; 2]]) -> [f64; 2] {
        [0, 1].map(|class| entries.iter().map(|&entry| theta[entry][class]).product())
    }

    /// Sums a number for each cell and class into `margins`.
    pub fn total(&self, cell: &dyn Fn(usize) -> [f64; 2], margins: &mut [[f64; 2]]) {
        margins.fill([0.0; 2]);
        for (index, (entries, _)) in self.cells.iter().enumerate() {
            let [first, second] = cell(index);
            entries.iter().for_each(|&entry| {
                margins[entry] = [margins[entry][0] + first, margins[entry][1] + second]
            });
        }
    }

    /// The margins when `first[i]` of cell i's people are in the first class.
    pub fn total_split(&self, first: &[f64], margins: &mut [[f64; 2]]) {
        self.total(&|index| [first[index], self.cells[index].1 - first[index]], margins);
    }

    /// Turns counts into probabilities.
    pub fn normalise(&self, margins: &mut [[f64; 2]]) {
        margins[0] = margins[0].map(|count| count / (margins[0][0] + margins[0][1]));
        for (item, class) in self.items.iter().flat_map(|item| [(item, 0), (item, 1)]) {
            let total: f64 = margins[item.clone()].iter().map(|entry| entry[class]).sum();
            margins[item.clone()].iter_mut().for_each(|entry| entry[class] /= total);
        }
    }

    /// Equal classes, in which each item's first level has these weights against the others' 1.
    pub fn leaning(&self, weights: [f64; 2]) -> Margins {
        let mut theta = vec![[1.0; 2]; self.names.len()];
        self.items.iter().for_each(|item| theta[item.start] = weights);
        self.normalise(&mut theta);
        theta
    }
}
