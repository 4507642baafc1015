//! Steps, as they run.

use super::{
    Reliance,
    climb::Stage,
    planned::PlannedStep,
    tuning::Tuning,
    update::{Context, Update},
};
use crate::language::program::{Assignment, Machine, Program, Writer};

pub struct Step {
    pub variables: Vec<usize>,
    pub is_as_written: bool,
    pub stage: Stage,
    pub reliance: Reliance,
    /// The place of g, if it is a scale move.
    pub factor: Option<u32>,
    entering: Vec<Assignment>,
    rounds: Vec<Round>,
    leaving: Vec<Assignment>,
}

/// Updates that are independent of each other, after the program that prepares them all.
struct Round {
    preparation: Program,
    updates: Vec<Update>,
}

impl Step {
    /// What it has to learn is added to `tuning`.
    pub fn write(
        planned: PlannedStep,
        stage: Stage,
        writer: &mut Writer,
        tuning: &mut Tuning,
    ) -> Self {
        let form = planned.rewritten().map(|rewritten| &rewritten.form);
        let entering = form.map_or(Vec::new(), |form| writer.assignments(&form.entering));
        let leaving = form.map_or(Vec::new(), |form| writer.assignments(&form.leaving));
        let is_as_written = planned.is_as_written();
        let reliance = planned.reliance();
        let factor = planned.scale_move().map(|_| planned.places[0]);
        let is_thorough = factor.is_some() || !reliance.missing.is_empty();
        let mut drafts = planned.drafts.into_iter().peekable();
        let mut rounds = Vec::new();
        while let Some(round) = drafts.peek().map(|draft| draft.round) {
            let drafts =
                Vec::from_iter(std::iter::from_fn(|| drafts.next_if(|draft| draft.round == round)));
            let limits = drafts
                .iter()
                .flat_map(|draft| &draft.limits)
                .flat_map(|limit| [limit.offset, limit.slope]);
            let needed = Vec::from_iter(
                drafts.iter().flat_map(|draft| &draft.method.inputs).copied().chain(limits),
            );
            writer.begin_series();
            let preparation = writer.program(&writer.inputs_of(&needed));
            let update = |draft| Update::write(draft, is_thorough, writer, tuning);
            let updates = drafts.into_iter().map(update).collect();
            rounds.push(Round { preparation, updates });
        }
        Self {
            variables: planned.variables,
            is_as_written,
            stage,
            reliance,
            factor,
            entering,
            rounds,
            leaving,
        }
    }

    pub fn run(&self, machine: &mut Machine, context: &mut Context) {
        if self.updates().all(|update| update.is_idle(context.tuning)) {
            return;
        }
        machine.assign(&self.entering);
        for Round { preparation, updates } in &self.rounds {
            machine.run(preparation);
            for update in updates {
                update.run(machine, context);
            }
        }
        machine.assign(&self.leaving);
    }

    fn updates(&self) -> impl Iterator<Item = &Update> {
        self.rounds.iter().flat_map(|round| &round.updates)
    }

    /// About how many numbers it handles.
    pub fn work(&self) -> usize {
        let updates = self.updates().map(Update::work);
        let assignments = self.entering.iter().chain(&self.leaving);
        let preparations = self.rounds.iter().map(|round| &round.preparation);
        let programs = preparations.chain(assignments.map(|assignment| &assignment.program));
        programs.map(|program| program.work).chain(updates).fold(0, usize::saturating_add)
    }
}
