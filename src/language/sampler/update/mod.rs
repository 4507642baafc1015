//! The draw of one batch of nodes, as it runs.

mod enumeration;
mod slices;

use super::{drafts::Draft, tuning::Tuning};
use crate::{
    language::{
        algebra::at_row,
        moves::{Write, narrowed},
        program::{Machine, Program, Runs, Slot, Writer},
        strategies::{ChangePoint, Draw, ExactDraw},
    },
    random::Stream,
};

/// About how many values a slice tries.
const SLICE_TRIALS: usize = 4;
/// A slice remembers a little of where it began, which would blur what a wrong working prior does. So
/// with missing data or a scale move it is taken this many times, if a trial handles only a few numbers.
const THOROUGH_SLICES: usize = 4;
const FEW_NUMBERS: usize = 40;

pub struct Update {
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

impl Update {
    pub fn write(
        draft: Draft,
        is_thorough: bool,
        writer: &mut Writer,
        tuning: &mut Tuning,
    ) -> Self {
        let Draft { method, members, elements, writes, ranges, limits, .. } = draft;
        let trial = if members > 1 {
            writer.program_by_members(&method.inputs)
        } else {
            writer.program(&method.inputs)
        };
        let tuned = match method.draw {
            Draw::Slice(_) | Draw::Transformed(..) => tuning.add_widths(members),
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

    pub fn work(&self) -> usize {
        let (trials, once) = match &self.draw {
            Draw::Enumeration(change_points) => (
                self.value_count(0..self.members),
                change_points.iter().map(ChangePoint::rows).sum(),
            ),
            Draw::Slice(_) | Draw::Axes(_) => (SLICE_TRIALS * self.elements, 0),
            Draw::Exact(_) | Draw::Plate(_) | Draw::Block(_) | Draw::Transformed(..) => (1, 0),
        };
        (self.trial.work + self.members * self.inputs.len())
            .saturating_mul(trials)
            .saturating_add(once)
    }

    pub fn is_idle(&self, tuning: &Tuning) -> bool {
        matches!(self.draw, Draw::Axes(_)) && tuning.axes[self.tuned].are_idle(tuning.warm_up)
    }

    pub fn run(&self, machine: &mut Machine, context: &mut Context) {
        let Context { scratch, rng, .. } = context;
        match &self.draw {
            &Draw::Exact(draw) => self.draw_exactly(draw, machine, scratch, rng),
            Draw::Plate(draw) => {
                let rows_of = |input: usize| machine.rows(self.inputs[input], self.members);
                let inputs = [rows_of(0), rows_of(1)];
                let values = room(scratch, self.members);
                draw(inputs, values, rng);
                self.apply_to_all(values.iter().copied(), machine);
            }
            Draw::Block(block) => {
                let values = block.draw(&self.inputs, machine, scratch, rng);
                self.apply_to_all(values, machine);
            }
            Draw::Enumeration(change_points) => {
                self.enumerate(change_points, machine, scratch, rng)
            }
            &Draw::Slice(slice) => self.slice(slice, machine, context),
            &Draw::Transformed(transform, slice) => {
                self.draw_transformed(transform, slice, machine, context)
            }
            Draw::Axes(scales) => self.move_along_axes(scales, machine, context),
        }
    }

    fn draw_exactly(
        &self,
        draw: ExactDraw,
        machine: &mut Machine,
        scratch: &mut Vec<f64>,
        rng: &mut Stream,
    ) {
        let numbers = room(scratch, self.inputs.len() + self.elements);
        let (inputs, values) = numbers.split_at_mut(self.inputs.len());
        for member in 0..self.members {
            for (input, &slot) in inputs.iter_mut().zip(&self.inputs) {
                *input = machine.get(slot, member);
            }
            draw(inputs, self.range(member, machine), values, rng);
            self.apply(member, values, machine);
        }
    }

    #[inline(always)]
    fn apply(&self, member: usize, values: &[f64], machine: &mut Machine) {
        for Write { places, element, change } in &self.writes {
            change.make(machine.unknown(places[member]), values[*element]);
        }
    }

    /// With one number for each member.
    #[inline(always)]
    fn apply_to_all(&self, values: impl Iterator<Item = f64> + Clone, machine: &mut Machine) {
        for &Write { ref places, change, .. } in &self.writes {
            for (&place, value) in places.iter().zip(values.clone()) {
                change.make(machine.unknown(place), value);
            }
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
}

/// So many numbers of the scratch space, which never shrinks.
fn room(scratch: &mut Vec<f64>, length: usize) -> &mut [f64] {
    if scratch.len() < length {
        scratch.resize(length, 0.0);
    }
    &mut scratch[..length]
}
