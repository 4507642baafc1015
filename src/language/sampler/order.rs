//! Whether steps are in an order that keeps the posterior. One that leaves something out must be followed by
//! a new draw of that, before any step reads it (van Dyk & Park 2008).

use std::collections::BTreeSet;

/// What a step takes for granted.
#[derive(Clone, Default)]
pub struct Reliance {
    /// The missing data that it holds, or imputes, by their relations. It leaves out any others.
    pub missing: Vec<usize>,
    pub imputes: bool,
    /// The variables that it integrates out.
    pub left_out: Vec<usize>,
    /// Those that it draws whatever their old values are, if they are such as can be integrated out.
    pub redrawn: Vec<usize>,
}

pub enum Disorder {
    /// Missing data are held after a step that left them out.
    OldMissingData,
    /// This variable is read or recorded after a step that left it out.
    OldVariable(usize),
}

/// Of a sweep that is repeated.
pub fn check(steps: &[&Reliance]) -> Result<(), Disorder> {
    let mut fresh = BTreeSet::from_iter(steps.iter().flat_map(|step| &step.missing));
    let mut old = BTreeSet::<usize>::new();
    for _ in 0..2 {
        for step in steps {
            if !step.imputes && step.missing.iter().any(|data| !fresh.contains(data)) {
                return Err(Disorder::OldMissingData);
            }
            fresh = BTreeSet::from_iter(&step.missing);
            old.retain(|variable| !step.redrawn.contains(variable));
            if let Some(&read) = old.iter().find(|variable| !step.left_out.contains(variable)) {
                return Err(Disorder::OldVariable(read));
            }
            old.extend(step.left_out.iter().filter(|variable| !step.redrawn.contains(variable)));
        }
        if let Some(&recorded) = old.first() {
            return Err(Disorder::OldVariable(recorded));
        }
    }
    Ok(())
}
