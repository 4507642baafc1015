//! Where a table ends: its totals and remarks, and a last line that was cut off.

use super::{
    Note, Purpose, Setting,
    cell::is_number,
    excerpt,
    grid::{Grid, Row},
};
use crate::plot::axis::Span;

const SAMPLE: usize = 200;
const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "summe"];

pub fn strip_footer(Grid { rows, notes, is_open_ended, .. }: &mut Grid) {
    let has_number_first = rows.iter().take(SAMPLE).any(|row| is_number(row.cell(0)));
    while let [first, .., last] = &rows[..] {
        let text = last.cell(0);
        let is_total = TOTALS.contains(&text.trim_end_matches(':').to_lowercase().as_str());
        let is_prose = text.split(' ').count() > 2 || text.contains(": ");
        let is_remark = last.filled() == 1
            && is_prose
            && !is_number(text)
            && (has_number_first || first.filled() > 1);
        let is_alone = || !rows[..rows.len() - 1].iter().any(|row| row.cell(0) == text);
        if notes.len() > 20 || !((is_total || is_remark) && is_alone()) {
            return;
        }
        notes.push(Note::remark(format!(
            "Skipped row {}, “{}”, below the data.",
            last.number,
            excerpt(text)
        )));
        *is_open_ended = false;
        rows.pop();
    }
}

/// Unless the user has said, draws lose a line that looks cut off, and data keep it.
pub fn settle_last_line(grid: &mut Grid, width: usize, keeps: Option<bool>, purpose: Purpose) {
    let [above @ .., last] = &grid.rows[..] else { return };
    let above = &above[above.len().saturating_sub(SAMPLE)..];
    let is_cut = match (keeps, grid.delimiter, purpose) {
        _ if above.is_empty() => false,
        (Some(keeps), ..) => !keeps,
        (_, None, _) => false,
        (.., Purpose::Data) => grid.is_open_ended && ends_in_a_stump(last, above, width, true),
        (.., Purpose::Draws) => {
            let is_short = |row: &Row| row.cell(width - 1).is_empty();
            let lacks_cells =
                last.cells.len() < width || (is_short(last) && !above.iter().any(is_short));
            (grid.is_open_ended && lacks_cells)
                || ends_in_a_stump(last, above, width, grid.is_open_ended)
        }
    };
    if !is_cut {
        return;
    }
    let end = excerpt(last.cells.iter().next_back().unwrap_or_default());
    let fault = format!("The last line, row {}, looks cut off at “{end}”", last.number);
    grid.notes.push(match (keeps, purpose) {
        (Some(_), _) => Note::remark(format!("Left out the last line, row {}.", last.number)),
        (_, Purpose::Data) => Note::warning(fault + ", but is kept.")
            .or("Leave it out", Setting::KeepsLastLine(false)),
        (_, Purpose::Draws) => {
            Note::warning(fault + ", and is left out.").or("Keep it", Setting::KeepsLastLine(true))
        }
    });
    if keeps.is_some() || purpose == Purpose::Draws {
        grid.rows.pop();
    }
}

/// Whether the last cell looks like the first few characters of a number of its column.
fn ends_in_a_stump(last: &Row, above: &[Row], width: usize, is_open_ended: bool) -> bool {
    let (cell, others) = (last.cell(width - 1), || above.iter().map(|row| row.cell(width - 1)));
    let parse = |cell: &str| cell.replace(',', ".").parse::<f64>().ok();
    let values = Vec::from_iter(others().filter_map(parse).filter(|value| value.is_finite()));
    if cell.is_empty() || values.len() < 8 {
        return false;
    }
    let Some(value) = parse(cell) else {
        return is_open_ended && others().all(is_number) && parse(&format!("{cell}0")).is_some();
    };
    let decimals = |cell: &str| cell.split_once(['.', ',']).map_or(0, |(_, after)| after.len());
    let usual = decimals(above[0].cell(width - 1));
    // A writer that drops trailing zeros would have shown it in so many rows.
    let is_fixed = values.len() >= 40 && others().all(|other| decimals(other) == usual);
    let is_longer = |other: &str| {
        other.len() > cell.len() && (other.starts_with(cell) || other.contains(['e', 'E']))
    };
    value.is_finite()
        && ((is_open_ended && is_fixed && decimals(cell) < usual)
            || (is_far_from(&values, value) && others().any(is_longer)))
}

/// Further outside the values' range than that is wide.
pub fn is_far_from(values: &[f64], value: f64) -> bool {
    let span = Span::covering(values.iter().copied());
    (span.low - value).max(value - span.high) > span.width()
}
