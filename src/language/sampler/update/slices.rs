//! Draws nodes by slices: one by one, a plate in step, a group along its axes, or where a gamma misses its bounds.

use super::{Context, Update};
use crate::{
    engine::kernels::slice::Bracket,
    language::{
        moves::Change,
        program::Machine,
        strategies::{Candidate, Line, Scale, Slice, Surface, Transform},
    },
    random::{Stream, uniform},
};
use std::ops::Range;

/// How many nodes shrink their brackets in step.
const LEAST_IN_STEP: usize = 4;
const IN_STEP: usize = 32;
/// In these sweeps they go one by one and step out, in case a conditional has grown far wider.
const SHARE_THAT_STEP_OUT: f64 = 0.125;
/// Nodes that each handle more numbers than this have whole columns to themselves already.
const MOST_WORK_IN_STEP: usize = 60;
/// While more than one in so many are still searching, it is quicker to compute every row.
const ONE_IN: usize = 5;
/// For a gamma within its bounds, before a slice is taken.
const GAMMA_TRIES: usize = 3;

/// A node that has yet to find its next value.
#[derive(Clone, Copy)]
struct Search {
    line: Line,
    bracket: Bracket,
    candidate: Candidate,
}

impl Update {
    pub(super) fn slice(&self, slice: Slice, machine: &mut Machine, context: &mut Context) {
        let is_light = self.trial.work <= MOST_WORK_IN_STEP * self.members && self.repeats == 1;
        let may_go_in_step = self.members >= LEAST_IN_STEP
            && is_light
            && context.tuning.widths[self.tuned].is_tuned(context.tuning.warm_up);
        if may_go_in_step && uniform(context.rng) > SHARE_THAT_STEP_OUT {
            for first in (0..self.members).step_by(IN_STEP) {
                self.shrink_in_step(
                    slice,
                    first..self.members.min(first + IN_STEP),
                    machine,
                    context,
                );
            }
            return;
        }
        for member in 0..self.members {
            self.slice_one(slice, member, machine, context);
        }
    }

    /// In warm-up it takes slices, which climb safely from afar and learn their width.
    pub(super) fn draw_transformed(
        &self,
        transform: Transform,
        slice: Slice,
        machine: &mut Machine,
        context: &mut Context,
    ) {
        for member in 0..self.members {
            let Context { tuning, rng, .. } = context;
            let is_tuning = tuning.widths[self.tuned + member].is_tuning(tuning.warm_up);
            let tries = if is_tuning { 0 } else { GAMMA_TRIES };
            match (0..tries).find_map(|_| self.try_gamma(transform, member, machine, rng)) {
                Some(value) => self.apply(member, &[value], machine),
                None => self.slice_one(slice, member, machine, context),
            }
        }
    }

    /// A draw, if it is one that the node may take.
    fn try_gamma(
        &self,
        transform: Transform,
        member: usize,
        machine: &mut Machine,
        rng: &mut Stream,
    ) -> Option<f64> {
        let [shape, rate] = [1, 2].map(|input| machine.get(self.inputs[input], member));
        let value = transform.draw(shape, rate, rng)?;
        let [low, high] = self.range(member, machine);
        let is_allowed =
            low < value && value < high && self.log_density_at(value, member, machine).is_finite();
        is_allowed.then_some(value)
    }

    fn slice_one(&self, slice: Slice, member: usize, machine: &mut Machine, context: &mut Context) {
        let line = self.line(slice, member, machine, context.rng);
        let log_density = |value: f64| self.log_density_at(value, member, machine);
        let tuning = (&mut context.tuning.widths[self.tuned + member], context.tuning.warm_up);
        let value = line.draw(log_density, self.repeats, tuning, context.rng);
        self.apply(member, &[value], machine);
    }

    #[inline(always)]
    fn log_density_at(&self, value: f64, member: usize, machine: &mut Machine) -> f64 {
        machine.trials()[member] = value;
        machine.run_members(&self.trial, member..member + 1);
        self.log_density(member, machine)
    }

    fn line(&self, slice: Slice, member: usize, machine: &mut Machine, rng: &mut Stream) -> Line {
        let present = match self.writes[0].change {
            Change::Replace => *machine.unknown(self.writes[0].places[member]),
            Change::Shift(_) => 0.0,
        };
        slice.line(present, self.range(member, machine), rng)
    }

    /// The nodes are independent, so each run of the program tries a value for every one.
    fn shrink_in_step(
        &self,
        slice: Slice,
        members: Range<usize>,
        machine: &mut Machine,
        context: &mut Context,
    ) {
        let Context { tuning, rng, .. } = context;
        let mut starts = [None; IN_STEP];
        for (member, start) in members.clone().zip(&mut starts) {
            let line = self.line(slice, member, machine, rng);
            machine.trials()[member] = line.start().map_or(line.present, |start| start.value);
            *start = Some(line);
        }
        machine.run_members(&self.trial, members.clone());
        let mut searches = [None; IN_STEP];
        for ((member, line), search) in
            members.clone().zip(starts.into_iter().flatten()).zip(&mut searches)
        {
            let height = line.start().map_or(f64::NEG_INFINITY, |start| {
                self.log_density(member, machine) + start.log_jacobian
            });
            *search = Search::next(
                line,
                line.bracket(height, tuning.widths[self.tuned + member], rng),
                rng,
            );
        }

        let searches = &mut searches[..members.len()];
        while let left @ 1.. = searches.iter().flatten().count() {
            let is_whole = left * ONE_IN > members.len();
            for (member, search) in members.clone().zip(&*searches) {
                let Some(Search { candidate, .. }) = search else { continue };
                machine.trials()[member] = candidate.value;
                if !is_whole {
                    machine.run_members(&self.trial, member..member + 1);
                }
            }
            if is_whole {
                machine.run_members(&self.trial, members.clone());
            }
            for (member, search) in members.clone().zip(&mut *searches) {
                let Some(Search { line, mut bracket, candidate }) = search.take() else { continue };
                let height = self.log_density(member, machine) + candidate.log_jacobian;
                if bracket.accepts(candidate.coordinate, height) {
                    self.apply(member, &[candidate.value], machine);
                } else {
                    *search = Search::next(line, bracket, rng);
                }
            }
        }
    }

    pub(super) fn move_along_axes(
        &self,
        scales: &[Scale],
        machine: &mut Machine,
        context: &mut Context,
    ) {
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
}

impl Search {
    /// Passes over points that the node may not take. `None` if the bracket has shrunk to nothing.
    #[inline(always)]
    fn next(line: Line, mut bracket: Bracket, rng: &mut Stream) -> Option<Self> {
        loop {
            let coordinate = bracket.propose(rng)?;
            match line.at(coordinate) {
                Some(candidate) => return Some(Self { line, bracket, candidate }),
                None => _ = bracket.accepts(coordinate, f64::NEG_INFINITY),
            }
        }
    }
}
