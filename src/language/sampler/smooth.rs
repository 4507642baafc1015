//! The whole posterior as a density on ℝᵈ, with its gradient, for the general kernels.

use crate::language::{
    algebra::{
        Expr, Known, Op, Partition, Term, Terms, Variables, at_row,
        routines::{CHOLESKY, lower_cells, side_of_lower, square},
    },
    graph::{Model, Plate, Standing},
    laws::Values,
    program::{Assignment, Machine, Reading, Writer},
    rewrites::{Form, Replacement},
};
use std::{slice, sync::Arc};

/// Coordinates with no bounds for every latent unknown of a form. They are the trial values.
pub struct Coordinates {
    form: Form,
    /// Columns of coordinates, in terms of the unknowns.
    readings: Vec<(Term, usize)>,
    /// Columns of unknowns, each with its value in terms of the coordinates.
    values: Vec<(Term, Term)>,
    log_density: Term,
}

impl Coordinates {
    /// Fails with what stands in the way.
    pub fn of(model: &Model, form: Form) -> Result<Self, String> {
        let terms = &model.terms;
        let latent = || form.graph.with_standing(Standing::Latent);
        if let Some(plate) = latent().find(|plate| plate.law.is_discrete()) {
            return Err(format!("“{}” is discrete", plate.name_of_row(&model.variables, 0)));
        }
        let mut replacement = Replacement::of_variables(
            terms,
            Variables::from_iter(latent().map(|plate| plate.variable)),
        );
        let mut transform =
            Transform { terms, rows: 0, count: 0, readings: Vec::new(), log_jacobians: Vec::new() };
        let mut values = Vec::new();
        // A range may depend on other unknowns, which must have their coordinates first.
        let (fixed, moving): (Vec<_>, Vec<_>) =
            latent().partition(|plate| plate.range.iter().all(|&end| terms.is_fixed(end)));
        for plate in fixed.into_iter().cloned().chain(model.parents_first(moving)) {
            let parts = replacement.alike_parts(&plate, plate.range.into_iter());
            for part in parts.iter().flat_map(|part| by_finite_ends(terms, part)) {
                let new_range = part.range.map(|end| replacement.in_term(end));
                for (unknown, value) in
                    part.unknowns(terms).into_iter().zip(transform.of_plate(&part, new_range))
                {
                    replacement.define(unknown, value);
                    values.push((unknown, value));
                }
            }
        }
        if transform.count == 0 {
            return Err("no data bear on any unknown".into());
        }
        let mut addends = transform.log_jacobians;
        for plate in form.graph.fitted() {
            for part in replacement.alike_parts(plate, [plate.log_density].into_iter()) {
                let moving = terms.flattened(replacement.in_term(part.log_density), 1).into_iter();
                addends.extend(moving.map(|addend| terms.total(addend, part.rows)));
            }
        }
        Ok(Self {
            log_density: terms.collected(addends),
            readings: transform.readings,
            values,
            form,
        })
    }
}

/// Parts of a plate whose ranges are of one kind.
fn by_finite_ends(terms: &Terms, plate: &Arc<Plate>) -> Vec<Arc<Plate>> {
    let ranges = plate.fixed_ranges(terms);
    plate.split(terms, &Partition::by(plate.rows, |row| at_row(&ranges, row).map(f64::is_finite)))
}

struct Transform<'a> {
    terms: &'a Terms,
    /// Of the plate in hand.
    rows: usize,
    count: u32,
    readings: Vec<(Term, usize)>,
    log_jacobians: Vec<Term>,
}

impl<'a> Transform<'a> {
    /// The new values of a plate's unknowns.
    fn of_plate(&mut self, plate: &Plate, new_range: [Term; 2]) -> Vec<Term> {
        let terms = self.terms;
        let old =
            Vec::from_iter(plate.unknowns(terms).into_iter().map(|unknown| terms.expr(unknown)));
        self.rows = plate.rows;
        let new = match plate.law.values {
            Values::Simplex => self.shares(&old),
            Values::Matrix => self.positive_definite(&old),
            _ => old.into_iter().map(|x| self.bounded(x, plate.range, new_range)).collect(),
        };
        new.into_iter().map(Term::from).collect()
    }

    /// A new column of coordinates, which is `reading` at the present state.
    fn coordinate(&mut self, reading: Expr<'a>) -> Expr<'a> {
        let places = Vec::from_iter(self.count..self.count + self.rows as u32);
        self.count += self.rows as u32;
        self.readings.push((reading.term, self.rows));
        reading.of(self.terms.trial(&places, Known::NOTHING))
    }

    fn add_log_jacobian(&mut self, log: Expr) {
        self.log_jacobians.push(self.terms.total(log.term, self.rows));
    }

    /// A positive number, by its log.
    fn positive(&mut self, reading: Expr<'a>) -> Expr<'a> {
        let log = self.coordinate(reading.log());
        self.add_log_jacobian(log);
        log.exp()
    }

    fn bounded(&mut self, x: Expr<'a>, [low, high]: [Term; 2], new_range: [Term; 2]) -> Expr<'a> {
        let [new_low, new_high] = new_range.map(|end| x.of(end));
        let above = x - low;
        let below = x.of(high) - x;
        match [low, high].map(|end| !self.terms.has_number(end, f64::is_infinite)) {
            [false, false] => self.coordinate(x),
            [true, false] => new_low + self.positive(above),
            [false, true] => new_high - self.positive(below),
            [true, true] => {
                let share = self.coordinate((above / below).log()).apply(Op::Ilogit);
                let width = new_high - new_low;
                self.add_log_jacobian(width.log() + share.log() + share.log_complement());
                new_low + width * share
            }
        }
    }

    /// By the log of each share over the first. The Jacobian is the product of the shares.
    fn shares(&mut self, old: &[Expr<'a>]) -> Vec<Expr<'a>> {
        let mut weights = vec![self.terms.expr(1.0)];
        weights.extend(old[1..].iter().map(|&share| self.positive(share / old[0])));
        let total = self.terms.sum_of(weights.iter().copied());
        self.add_log_jacobian(-(old.len() as f64) * total.log());
        weights.into_iter().map(|weight| weight / total).collect()
    }

    /// By the Cholesky factor L, whose Jacobian is ∏ Lᵢᵢ^(p − i) from i = 0.
    fn positive_definite(&mut self, old: &[Expr<'a>]) -> Vec<Expr<'a>> {
        let terms = self.terms;
        let side = side_of_lower(old.len());
        let old_factor = terms.call(&CHOLESKY, &Vec::from_iter(old.iter().map(|cell| cell.term)));
        let mut factor = Vec::new();
        for ((row, column), cell) in lower_cells(side).zip(old_factor) {
            if row == column {
                factor.push(self.positive(terms.expr(cell)));
                self.add_log_jacobian((side - row) as f64 * factor[factor.len() - 1].log());
            } else {
                factor.push(self.coordinate(terms.expr(cell)));
            }
        }
        let factor = square(&factor);
        let product = |(row, column): (usize, usize)| {
            terms.sum_of((0..=column).map(|k| factor[row + k * side] * factor[column + k * side]))
        };
        lower_cells(side).map(product).collect()
    }
}

/// The same, as programs.
pub struct Smooth {
    pub dimension: usize,
    log_density: Reading,
    /// From the state to the form's unknowns, and from the coordinates back to the state.
    entering: Vec<Assignment>,
    reading: Reading,
    rows_of_readings: Vec<usize>,
    leaving: Vec<Assignment>,
}

impl Smooth {
    pub fn write_programs(coordinates: &Coordinates, writer: &mut Writer) -> Self {
        let (readings, rows_of_readings): (Vec<Term>, Vec<usize>) =
            coordinates.readings.iter().copied().unzip();
        Self {
            dimension: rows_of_readings.iter().sum(),
            log_density: writer.reading(&[coordinates.log_density]),
            entering: writer.assignments(&coordinates.form.entering),
            reading: writer.reading(&readings),
            rows_of_readings,
            leaving: writer.assignments(
                &[slice::from_ref(&coordinates.values), &coordinates.form.leaving].concat(),
            ),
        }
    }

    /// `slopes` is working space.
    pub fn log_density(
        &self,
        x: &[f64],
        gradient: Option<&mut [f64]>,
        machine: &mut Machine,
        slopes: &mut Vec<f64>,
    ) -> f64 {
        let Reading { program, slots } = &self.log_density;
        machine.trials()[..x.len()].copy_from_slice(x);
        machine.run(program);
        if let Some(gradient) = gradient {
            machine.gradient(program, slots[0], slopes, gradient);
        }
        machine.get(slots[0], 0)
    }

    /// Appends the state's coordinates.
    pub fn read(&self, machine: &mut Machine, x: &mut Vec<f64>) {
        machine.assign(&self.entering);
        machine.run(&self.reading.program);
        for (&slot, &rows) in self.reading.slots.iter().zip(&self.rows_of_readings) {
            x.extend((0..rows).map(|row| machine.get(slot, row)));
        }
    }

    pub fn write(&self, x: &[f64], machine: &mut Machine) {
        machine.trials()[..x.len()].copy_from_slice(x);
        machine.assign(&self.leaving);
    }
}
