//! A step whose updates have been chosen, and whose programs are still to be written.

use super::{
    drafts::{Draft, Round, Unit},
    order::Reliance,
};
use crate::language::{
    moves::{Change, Write},
    rewrites::{Aim, Form, Rewrite, ScaleMove},
    strategies::{Draw, Method},
    structures::Version,
};
use std::{collections::BTreeSet, rc::Rc};

pub struct PlannedStep<'a> {
    pub version: Rc<Version<'a>>,
    /// The variables that it draws.
    pub variables: Vec<usize>,
    pub task: Task,
    /// Whether it draws a group, whose nodes have steps of their own too.
    pub is_together: bool,
    pub drafts: Vec<Draft>,
    pub places: Vec<u32>,
}

pub enum Task {
    /// Draws nodes in its version, as that is.
    Plain,
    Rewritten(Rewritten),
    /// Draws its version's missing data.
    Imputing,
    /// Draws the labels that its version has summed out.
    Labelling,
}

pub struct Rewritten {
    pub rewrite: &'static Rewrite,
    pub form: Rc<Form>,
    pub aim: Aim,
    /// The plain step that it stands for.
    pub twin: Option<usize>,
}

impl<'a> PlannedStep<'a> {
    pub fn of(version: &Rc<Version<'a>>, units: Vec<Unit>, task: Task) -> Self {
        let variables = BTreeSet::from_iter(units.iter().flat_map(|unit| &unit.variables).copied());
        let places = units.iter().flat_map(|unit| &unit.places).copied().collect();
        let mut drafts = Vec::from_iter(units.into_iter().flat_map(|unit| unit.drafts));
        drafts.sort_by_key(|draft| draft.round);
        let variables = Vec::from_iter(variables);
        Self { version: version.clone(), variables, task, is_together: false, drafts, places }
    }

    pub fn of_group(version: &Rc<Version<'a>>, group: Unit, task: Task) -> Self {
        Self { is_together: true, ..Self::of(version, vec![group], task) }
    }

    pub fn imputing(version: &Rc<Version<'a>>) -> Self {
        let mut step = Self::of(version, Vec::new(), Task::Imputing);
        for data in &version.missing {
            for part in &data.parts {
                let Some(places) = version.model.terms.places(part.column) else { continue };
                step.drafts.push(Draft {
                    strategy: data.kind.name(),
                    note: data.kind.method().into(),
                    method: Method {
                        inputs: part.inputs.into(),
                        draw: Draw::Plate(data.kind.draw()),
                    },
                    round: Round::Group,
                    members: places.len(),
                    elements: 1,
                    writes: vec![Write { places, element: 0, change: Change::Replace }],
                    ranges: vec![version.model.terms.known(part.column).range()],
                    limits: Vec::new(),
                });
            }
        }
        step
    }

    pub fn rewritten(&self) -> Option<&Rewritten> {
        if let Task::Rewritten(rewritten) = &self.task { Some(rewritten) } else { None }
    }

    pub fn aim(&self) -> Option<&Aim> {
        self.rewritten().map(|rewritten| &rewritten.aim)
    }

    pub fn scale_move(&self) -> Option<&ScaleMove> {
        if let Some(Aim::Rescaling(scale_move)) = self.aim() { Some(scale_move) } else { None }
    }

    pub fn is_plain(&self) -> bool {
        matches!(self.task, Task::Plain)
    }

    pub fn is_as_written(&self) -> bool {
        self.is_plain() && self.version.missing.is_empty() && self.version.summed.is_empty()
    }

    /// Whether it is a plain group, and another step draws some of its variables.
    pub fn gives_way_to(&self, other: &Self) -> bool {
        let is_shared = |variable: &usize| other.variables.contains(variable);
        self.is_together && self.is_plain() && self.variables.iter().any(is_shared)
    }

    /// No variable's name has a hyphen, so it differs from the general steps'.
    pub fn id(&self) -> String {
        let version = &self.version;
        let subject = match self.scale_move() {
            Some(scale_move) => &scale_move.subject,
            None => self.variables.first().map_or("missing", |&variable| version.name(variable)),
        };
        let mut words = vec![subject];
        if self.is_together {
            words.push("together");
        }
        match &self.task {
            Task::Imputing => return format!("{subject}-imputed"),
            Task::Labelling => return format!("{subject}-restored"),
            Task::Rewritten(rewritten) => words.push(rewritten.rewrite.id),
            Task::Plain if self.is_as_written() => words.push("as-written"),
            Task::Plain => {}
        }
        if !version.missing.is_empty() {
            words.push("augmented");
        } else if !version.summed.is_empty() {
            words.push("summed");
        }
        words.join("-")
    }

    pub fn reliance(&self) -> Reliance {
        let mut reliance = Reliance {
            missing: self.version.missing.iter().map(|data| data.relation).collect(),
            imputes: matches!(self.task, Task::Imputing),
            left_out: self.version.summed.clone(),
            redrawn: Vec::new(),
        };
        match (&self.task, self.aim()) {
            (_, Some(&Aim::Integrating(variable))) => reliance.left_out.push(variable),
            (_, Some(&Aim::Restoring(variable))) => reliance.redrawn.push(variable),
            (Task::Plain | Task::Labelling, _) if !self.is_together => {
                reliance.redrawn.clone_from(&self.variables)
            }
            _ => {}
        }
        reliance
    }
}
