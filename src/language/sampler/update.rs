//! Steps and their updates, as they run.

use super::{Reliance, climb::Stage, drafts::Draft, planned::PlannedStep, tuning::Tuning};
use crate::{
    language::{
        algebra::at_row,
        moves::{Change, Write, narrowed},
        program::{Assignment, Machine, Program, Runs, Slot, Writer},
        strategies::{Draw, Scale, Slice, Surface},
    },
    random::{self, Stream},
};
use std::ops::Range;

/// How many nodes have their values enumerated together.
const ENUMERATED_AT_ONCE: usize = 256;
/// About how many values a slice tries.
const SLICE_TRIALS: usize = 8;
/// A slice remembers a little of where it began, which would blur what a wrong working prior does. So
/// with missing data or a scale move it is taken this many times, if a trial handles only a few numbers.
const THOROUGH_SLICES: usize = 4;
const FEW_NUMBERS: usize = 40;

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

struct Update {
    draw: Draw,
    inputs: Box<[Slot]>,
    /// Computes the inputs that depend on the trial values.
    trial: Program,
    members: usize,
    elements: usize,
    writes: Vec<Write>,
    /// For each member, or one for all.
    ranges: Vec<[f64; 2]>,
    limits: Vec<Limit>,
    /// Its place among a chain's axes, or its first member's among the widths.
    tuned: usize,
    repeats: usize,
}

struct Limit {
    offset: Slot,
    slope: Slot,
    members: Runs,
}

/// What updates work with, besides the machine.
pub struct Context<'a> {
    pub tuning: &'a mut Tuning,
    pub scratch: &'a mut Vec<f64>,
    pub rng: &'a mut Stream,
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

impl Update {
    fn write(draft: Draft, is_thorough: bool, writer: &mut Writer, tuning: &mut Tuning) -> Self {
        let Draft { method, members, elements, writes, ranges, limits, .. } = draft;
        let trial = if members > 1 {
            writer.program_by_members(&method.inputs)
        } else {
            writer.program(&method.inputs)
        };
        let tuned = match method.draw {
            Draw::Slice(_) => tuning.add_widths(members),
            Draw::Axes(_) => tuning.add_axes(),
            _ => 0,
        };
        let limits = limits.iter().map(|limit| Limit {
            offset: writer.slot(limit.offset),
            slope: writer.slot(limit.slope),
            members: Runs::of(&limit.members),
        });
        let inputs = method.inputs.iter().map(|&input| writer.slot(input)).collect();
        let limits = limits.collect();
        let repeats = if is_thorough && trial.work <= FEW_NUMBERS { THOROUGH_SLICES } else { 1 };
        Self {
            draw: method.draw,
            inputs,
            trial,
            members,
            elements,
            writes,
            ranges,
            limits,
            tuned,
            repeats,
        }
    }

    fn work(&self) -> usize {
        let trials = match self.draw {
            Draw::Enumeration => self.value_count(0..self.members),
            Draw::Slice(_) | Draw::Axes(_) => SLICE_TRIALS * self.elements,
            Draw::Exact(_) | Draw::Block(_) => 1,
        };
        (self.trial.work + self.members * self.inputs.len()).saturating_mul(trials)
    }

    fn is_idle(&self, tuning: &Tuning) -> bool {
        matches!(self.draw, Draw::Axes(_)) && tuning.axes[self.tuned].are_idle(tuning.warm_up)
    }

    fn run(&self, machine: &mut Machine, context: &mut Context) {
        let Context { scratch, rng, .. } = context;
        match &self.draw {
            Draw::Exact(draw) => {
                scratch.resize(self.inputs.len() + self.elements, 0.0);
                let (inputs, values) = scratch.split_at_mut(self.inputs.len());
                for member in 0..self.members {
                    for (input, &slot) in inputs.iter_mut().zip(&self.inputs) {
                        *input = machine.get(slot, member);
                    }
                    draw(inputs, self.range(member, machine), values, rng);
                    self.apply(member, values, machine);
                }
            }
            Draw::Block(block) => {
                for (member, value) in block.draw(&self.inputs, machine, scratch, rng).enumerate() {
                    self.apply(member, &[value], machine);
                }
            }
            Draw::Enumeration => {
                for first in (0..self.members).step_by(ENUMERATED_AT_ONCE) {
                    self.enumerate(
                        first..self.members.min(first + ENUMERATED_AT_ONCE),
                        machine,
                        scratch,
                        rng,
                    );
                }
            }
            &Draw::Slice(slice) => {
                (0..self.members).for_each(|member| self.slice(member, slice, machine, context))
            }
            Draw::Axes(scales) => self.move_along_axes(scales, machine, context),
        }
    }

    #[inline(always)]
    fn apply(&self, member: usize, values: &[f64], machine: &mut Machine) {
        for Write { places, element, change } in &self.writes {
            let unknown = machine.unknown(places[member]);
            *unknown = match change {
                Change::Replace => values[*element],
                Change::Shift(multiple) => *unknown + multiple * values[*element],
            };
        }
    }

    #[inline(always)]
    fn range(&self, member: usize, machine: &Machine) -> [f64; 2] {
        let mut range = at_row(&self.ranges, member);
        for Limit { offset, slope, members } in &self.limits {
            for row in members.rows(member..member + 1) {
                range = narrowed(range, machine.get(*offset, row), machine.get(*slope, row));
            }
        }
        range
    }

    /// Of a member, at the value just tried.
    #[inline(always)]
    fn log_density(&self, member: usize, machine: &Machine) -> f64 {
        let log = machine.get(self.inputs[0], member);
        if log < f64::INFINITY { log } else { f64::NEG_INFINITY }
    }

    fn slice(&self, member: usize, slice: Slice, machine: &mut Machine, context: &mut Context) {
        let mut value = match self.writes[0].change {
            Change::Replace => *machine.unknown(self.writes[0].places[member]),
            Change::Shift(_) => 0.0,
        };
        let range = self.range(member, machine);
        let mut log_density = |value: f64| {
            machine.trials()[member] = value;
            machine.run_members(&self.trial, member..member + 1);
            self.log_density(member, machine)
        };
        let Tuning { widths, warm_up, .. } = context.tuning;
        let width = &mut widths[self.tuned + member];
        for _ in 0..self.repeats {
            value = slice.draw(&mut log_density, (value, range), (width, *warm_up), context.rng);
        }
        self.apply(member, &[value], machine);
    }

    fn move_along_axes(&self, scales: &[Scale], machine: &mut Machine, context: &mut Context) {
        let Context { tuning, scratch: values, rng } = context;
        values.clear();
        values.extend(self.writes.iter().map(|write| *machine.unknown(write.places[0])));
        let mut surface = Surface {
            machine,
            program: &self.trial,
            result: self.inputs[0],
            scales,
            ranges: &self.ranges,
        };
        tuning.axes[self.tuned].draw(&mut surface, values, tuning.warm_up, rng);
        self.apply(0, values, machine);
    }

    fn value_count(&self, members: Range<usize>) -> usize {
        let count = |[low, high]: [f64; 2]| (high - low + 1.0) as usize;
        members.map(|member| count(at_row(&self.ranges, member))).max().unwrap_or(0)
    }

    /// Tries each member's least value, then each one's next, and so on.
    fn enumerate(
        &self,
        members: Range<usize>,
        machine: &mut Machine,
        weights: &mut Vec<f64>,
        rng: &mut Stream,
    ) {
        let count = self.value_count(members.clone()).max(1);
        weights.resize(count * members.len(), 0.0);
        for step in 0..count {
            for member in members.clone() {
                let [low, _] = at_row(&self.ranges, member);
                machine.trials()[member] = low + step as f64;
            }
            machine.run_members(&self.trial, members.clone());
            for (member, logs) in members.clone().zip(weights.chunks_exact_mut(count)) {
                logs[step] = self.log_density(member, machine);
            }
        }
        for (member, logs) in members.zip(weights.chunks_exact_mut(count)) {
            let [low, high] = at_row(&self.ranges, member);
            let logs = &mut logs[..(high - low + 1.0) as usize];
            let peak = logs
                .iter()
                .fold(f64::NEG_INFINITY, |peak, &log| if log > peak { log } else { peak });
            if peak > f64::NEG_INFINITY {
                for log in logs.iter_mut() {
                    *log = if *log == peak { 1.0 } else { libm::exp(*log - peak) };
                }
                self.apply(member, &[low + random::weighted(logs, rng) as f64], machine);
            }
        }
    }
}
