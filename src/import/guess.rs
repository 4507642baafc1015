//! Which column probably plays which role.

use super::{
    assignment::{Assignment, truths},
    sheet::{Field, Sheet, simplified},
};
use crate::data::{Kind, Roles, Slot};

const LABELS: [&str; 9] = ["id", "index", "row", "obs", "no", "case", "subject", "name", "notes"];

/// Other names for the roles.
const SYNONYMS: [(&str, &[&str]); 8] = [
    ("measurement", &["y", "value"]),
    ("response", &["y", "outcome"]),
    ("count", &["counts", "cases", "freq", "frequency"]),
    ("standard error", &["se", "sd", "std error", "sigma"]),
    ("lower bound", &["lower", "left", "low"]),
    ("upper bound", &["upper", "right", "high"]),
    ("successes", &["heads", "deaths", "y"]),
    ("trials", &["flips", "at risk", "n", "total"]),
];

/// The assignment, and whether it leaves out a column that could have served as well.
pub fn assignment(roles: &Roles, sheet: &Sheet) -> (Assignment, bool) {
    let mut free =
        Vec::from_iter((0..sheet.fields.len()).filter(|&column| !is_label(&sheet.fields[column])));
    if free.is_empty() {
        free.extend(0..sheet.fields.len());
    }
    let mut assignment = vec![Vec::new(); roles.slots.len()];
    let mut is_doubtful = false;
    // Names first, then what the values look like, and then whatever is left. Only a name selects an
    // optional role.
    let tests: [fn(&Slot, &Field) -> bool; 3] = [is_named, suits, |_, field| !field.is_text()];
    for (round, test) in tests.into_iter().enumerate() {
        for (slot, chosen) in
            roles.slots.iter().zip(&mut assignment).filter(|(slot, _)| !slot.takes_more)
        {
            if let Some(place) = free.iter().position(|&column| {
                chosen.is_empty()
                    && (round == 0 || !slot.is_optional())
                    && test(slot, &sheet.fields[column])
            }) {
                chosen.push(free.remove(place));
                is_doubtful |= round > 0;
            }
        }
    }
    match roles.slots.last().zip(assignment.last_mut()).filter(|(slot, _)| slot.takes_more) {
        Some((slot, chosen)) => {
            let takes_text = matches!(slot.role.kind, Kind::Predictor | Kind::Category);
            chosen.extend(
                free.into_iter().filter(|&column| takes_text || !sheet.fields[column].is_text()),
            );
            (assignment, false)
        }
        None => {
            (assignment, is_doubtful && free.iter().any(|&column| !sheet.fields[column].is_text()))
        }
    }
}

/// Names of the rows, one remark, or nothing at all.
fn is_label(field: &Field) -> bool {
    let count = field.present().count();
    let is_rising = || {
        field.present().is_sorted_by(|a, b| a < b)
            && field.present().all(|value| value.fract() == 0.0)
    };
    (count == 0 && field.fault.is_none())
        || (field.levels.len() == 1 && truths(&field.levels).is_none())
        || (field.levels.len() > 2 && 2 * field.levels.len() > count)
        || (LABELS.contains(&simplified(&field.name).as_str()) && (field.is_text() || is_rising()))
}

fn is_named(slot: &Slot, field: &Field) -> bool {
    let name = simplified(&field.name);
    name == slot.role.name
        || (suits(slot, field)
            && SYNONYMS
                .iter()
                .any(|(role, others)| *role == slot.role.name && others.contains(&name.as_str())))
}

fn suits(slot: &Slot, field: &Field) -> bool {
    match (slot.role.kind, field.is_text()) {
        (Kind::Binary, true) => truths(&field.levels).is_some() || field.levels.len() == 2,
        (Kind::Binary, false) => field.present().all(|value| [-1.0, 0.0, 1.0].contains(&value)),
        (_, is_text) => !is_text,
    }
}
