//! Adds missing data that make a likelihood normal (Tanner & Wong 1987): weights for t errors, latent
//! normals for a probit (Albert & Chib 1993), and Pólya–Gamma weights for a logit (Polson, Scott & Windle 2013).
//!
//! They are no nodes of the graph. One step imputes them all, and every other step holds them.

use super::links::{self, Link};
use crate::{
    language::{
        algebra::{Expr, Known, Term, Terms, at_row},
        graph::{Model, Plate, Standing},
        laws::normal_density,
        spelling::Spelling,
        strategies::{PlateDraw, draw_gammas, each_row},
    },
    random::{polya_gamma, truncated::normal_above},
};
use std::{collections::BTreeMap, rc::Rc, sync::Arc};

/// Each trial costs a draw. They may be this many for each observation, or else this many in all.
const MOST_TRIALS: [f64; 2] = [5.0, 5_000.0];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Weights,
    Normals,
    PolyaGamma,
}

/// Those of one relation.
pub struct MissingData {
    pub kind: Kind,
    pub relation: usize,
    pub name: String,
    pub parts: Vec<Part>,
}

/// Those of one plate.
pub struct Part {
    written: Arc<Plate>,
    /// With the density of the data and the missing data together.
    pub completed: Arc<Plate>,
    pub column: Term,
    /// The mean of a t, or a link's predictor.
    pub location: Term,
    /// For [`Kind::draw`].
    pub inputs: [Term; 2],
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Weights, Self::Normals, Self::PolyaGamma];

    pub fn name(self) -> &'static str {
        match self {
            Self::Weights => "weights",
            Self::Normals => "latent normals",
            Self::PolyaGamma => "Pólya–Gamma weights",
        }
    }

    /// How they are drawn.
    pub fn method(self) -> &'static str {
        match self {
            Self::Weights => "conjugate: gamma",
            Self::Normals => "conjugate: truncated normal",
            Self::PolyaGamma => "Pólya–Gamma",
        }
    }

    fn symbols(self) -> [&'static str; 3] {
        match self {
            Self::Weights => ["q", "w", "weight"],
            Self::Normals => ["latent", "ystar", "utility"],
            Self::PolyaGamma => ["omega", "pg", "pg.weight"],
        }
    }

    /// Their values, given all the unknowns.
    pub fn draw(self) -> PlateDraw {
        match self {
            Self::Weights => draw_gammas,
            Self::Normals => |inputs, draws, rng| {
                each_row(inputs, draws, |mean, sign| {
                    let zero = -sign * mean;
                    if zero.is_finite() {
                        sign * (normal_above(zero, rng) - zero)
                    } else {
                        f64::NAN
                    }
                })
            },
            Self::PolyaGamma => |inputs, draws, rng| {
                each_row(inputs, draws, |logit, trials| polya_gamma(trials as usize, logit, rng))
            },
        }
    }
}

/// All that a model can have. `declined` is told of data that have the right law, and get none.
pub fn add(model: &Model, spelling: Spelling, declined: &mut Vec<String>) -> Vec<MissingData> {
    let mut by_relation = BTreeMap::<(Kind, usize), Vec<Part>>::new();
    for plate in model.graph.fitted().filter(|plate| model.is_response(plate)) {
        let found = match plate.law.name() {
            _ if plate.is_top_level(&model.terms) => Ok(None),
            "dt" => weights(model, plate).map(|part| Some((Kind::Weights, part))),
            "dbern" | "dbin" if plate.standing == Standing::Observed => of_trials(model, plate),
            _ => Ok(None),
        };
        match found {
            Ok(Some((kind, part))) => {
                by_relation.entry((kind, plate.relation)).or_default().push(part)
            }
            Ok(None) => {}
            Err(why) => {
                let name = &model.variables[plate.variable].name;
                declined.push(format!("{name} gets no missing data, since {why}."));
            }
        }
    }
    declined.dedup();

    let mut all = Vec::<MissingData>::new();
    for ((kind, relation), parts) in by_relation {
        let mut name = spelling.unused(&kind.symbols());
        let earlier = all.iter().filter(|data| data.kind == kind).count();
        if earlier > 0 {
            name = spelling.unused(&[&format!("{name}.{}", earlier + 1)]);
        }
        all.push(MissingData { kind, relation, name, parts });
    }
    all
}

/// The model with some of its missing data.
pub fn completed(model: &Model, missing: &[Rc<MissingData>]) -> Model {
    let parts = missing.iter().flat_map(|data| &data.parts);
    let completed =
        BTreeMap::from_iter(parts.map(|part| (Arc::as_ptr(&part.written), &part.completed)));
    let in_place_of = |plate| completed.get(&Arc::as_ptr(plate)).map_or(plate, |&new| new).clone();
    model.with_plates(model.graph.plates.iter().map(in_place_of).collect())
}

/// q ~ Gamma(ν/2, ν/2), and y is normal with precision qτ.
fn weights(model: &Model, plate: &Arc<Plate>) -> Result<Part, &'static str> {
    if plate.is_truncated() {
        return Err("it is truncated");
    }
    let point = plate.point(&model.terms);
    let [centre, precision, degrees] = [0, 1, 2].map(|place| point.parameter(place));
    let q = centre.of(model.new_held(plate.rows, Known::NOT_NEGATIVE));
    let half = 0.5 * degrees;
    let square = precision * (point.x() - centre).squared();
    let log_density = model.terms.sum_of([
        half * half.log() - half.log_gamma(),
        (half - 0.5) * q.log(),
        -half * q,
        0.5 * precision.log(),
        -0.5 * (q * square),
        precision.require_at_least(0.0),
        degrees.require_at_least(0.0),
    ]);
    Ok(Part {
        written: plate.clone(),
        completed: plate.with_density(log_density).into(),
        column: q.term,
        location: centre.term,
        inputs: [(half + 0.5).term, (half + 0.5 * square).term],
    })
}

fn of_trials(model: &Model, plate: &Arc<Plate>) -> Result<Option<(Kind, Part)>, &'static str> {
    let terms = &*model.terms;
    let Some((link, predictor)) = links::of(terms, plate.parameters[0].first()) else {
        return Ok(None);
    };
    let trials = plate.parameters.get(1).map_or(Term::ONE, |trials| trials.first());
    let counts = terms.numbers(trials).ok_or("its number of trials is unknown")?;
    let counts = Vec::from_iter((0..plate.rows).map(|row| at_row(&counts, row)));
    let total: f64 = counts.iter().sum();
    let [for_each, in_all] = MOST_TRIALS;
    if plate.is_truncated() {
        Err("it is truncated")
    } else if total > in_all.max(for_each * plate.rows as f64) {
        Err("it has too many trials to draw one for each")
    } else if total == 0.0 {
        Ok(None)
    } else if link == Link::Logit {
        Ok(Some((Kind::PolyaGamma, polya_gamma_weights(model, plate, predictor, trials))))
    } else {
        Ok(Some((Kind::Normals, latent_normals(model, plate, predictor, &counts))))
    }
}

/// Given ω ~ PG(n, η), the likelihood is exp((y − n/2) η − ωη²/2).
fn polya_gamma_weights(model: &Model, plate: &Arc<Plate>, logit: Term, trials: Term) -> Part {
    let y = plate.point(&model.terms).x();
    let omega = y.of(model.new_held(plate.rows, Known::NOT_NEGATIVE));
    let log_density = (y - 0.5 * y.of(trials)) * logit - 0.5 * (omega * y.of(logit).squared());
    Part {
        written: plate.clone(),
        completed: plate.with_density(log_density).into(),
        column: omega.term,
        location: logit,
        inputs: [logit, trials],
    }
}

/// One z ~ N(η, 1) for each trial. The first y of an observation's are positive, and the rest negative.
fn latent_normals(model: &Model, plate: &Arc<Plate>, probit: Term, counts: &[f64]) -> Part {
    let terms: &Terms = &model.terms;
    let mut rows = Vec::new();
    let mut ranks = Vec::new();
    for (&count, row) in counts.iter().zip(0..) {
        rows.resize(rows.len() + count as usize, row);
        ranks.extend((0..count as u32).map(f64::from));
    }
    let trials = plate.take(terms, &rows);
    let mean: Expr = terms.expr(terms.take(probit, &rows));
    let sign = 2.0 * mean.of(terms.data(&ranks)).is_below(trials.value.first()) - 1.0;
    let z = mean.of(model.new_held(rows.len(), Known::NOTHING));
    let log_density = normal_density(z, mean, mean.of(1.0)) + (sign * z).require_at_least(0.0);
    Part {
        written: plate.clone(),
        completed: trials.with_density(log_density).into(),
        column: z.term,
        location: mean.term,
        inputs: [mean.term, sign.term],
    }
}
