//! A column of weights, as importance and nested sampling give.

use super::{Part, table::Reader};
use crate::{
    import::{Note, Setting, sheet::Field, words::Words},
    plot::number::grouped,
};

const LOG_WEIGHTS: Words =
    Words("log weight, log weights, log w, log wt, ln weight, ln w, lw, log importance weight");
const WEIGHTS: Words = Words("importance weight, importance weights, sample weight, multiplicity");
/// These may as well name a parameter.
const UNCLEAR: Words = Words("weight, weights, wt");

impl Reader<'_> {
    /// Each row's weight, to any scale.
    pub fn find_weights(&mut self) -> Result<Option<Vec<f64>>, String> {
        let is_chosen = |part| self.layout.columns.get(&part).is_some_and(Option::is_some);
        let (has_plain, has_logs) = (is_chosen(Part::Weight), is_chosen(Part::LogWeight));
        if has_plain && has_logs {
            return Err("choose a column of weights or of their logs, not both".into());
        }
        let could_be =
            |field: &Field| !field.is_text() && field.values.iter().all(|&value| value >= 0.0);
        let is_plain = |field: &Field, rows: &[usize]| {
            let total: f64 = rows.iter().map(|&row| field.values[row]).sum();
            let is_normalised = (total - 1.0).abs() < 1e-3;
            could_be(field)
                && match &*field.name {
                    name if UNCLEAR.has(name) => is_normalised || field.is_whole(),
                    "w" | "W" => is_normalised,
                    name if Words("frequency, repeats").has(name) => field.is_whole(),
                    name => WEIGHTS.has(name),
                }
        };
        let logs = self.claim(Part::LogWeight, |field, _| {
            !has_plain && !field.is_text() && LOG_WEIGHTS.has(&field.name)
        });
        let plain = self.claim(Part::Weight, |field, rows| logs.is_none() && is_plain(field, rows));
        let Some((field, part)) = logs.zip(Some(Part::LogWeight)).or(plain.zip(Some(Part::Weight)))
        else {
            let mut free = self
                .free
                .iter()
                .map(|&place| self.field(place))
                .filter(|_| !self.is_said(Part::Weight));
            if let Some(Field { name, .. }) =
                free.find(|field| UNCLEAR.has(&field.name) && could_be(field))
            {
                let note = Note::warning(format!(
                    "“{name}” is scored as a variable. No weights are applied."
                ));
                self.notes.push(
                    note.or(
                        "Weight the draws by it",
                        Setting::Part(Part::Weight, Some(name.clone())),
                    ),
                );
            }
            return Ok(None);
        };
        field.check()?;
        let log = |&value: &f64| if part == Part::Weight { value.ln() } else { value };
        let logs = Vec::from_iter(field.values.iter().map(log));
        if let Some(&row) = self
            .rows
            .iter()
            .find(|&&row| field.is_text() || logs[row].is_nan() || logs[row] == f64::INFINITY)
        {
            return Err(format!(
                "row {}, column “{}”: “{}” is not a weight",
                self.sheet.rows[row],
                field.name,
                field.text(row)
            ));
        }
        let greatest = self.rows.iter().map(|&row| logs[row]).fold(f64::NEG_INFINITY, f64::max);
        if greatest.is_infinite() {
            return Err(format!("every weight in “{}” is 0", field.name));
        }
        let weights = Vec::from_iter(logs.iter().map(|log| (log - greatest).exp()));
        let sum = |power| self.rows.iter().map(|&row| weights[row].powi(power)).sum::<f64>();
        let worth = grouped((sum(1).powi(2) / sum(2)).round() as u64);
        let text = format!(
            "The draws are weighted by “{}”, whose Kish effective size is {worth}.",
            field.name
        );
        match self.is_said(part) {
            true => self.notes.push(Note::remark(text)),
            false => self.tell(part, Note::warning(text), "Score it as a variable"),
        }
        Ok(Some(weights))
    }
}
