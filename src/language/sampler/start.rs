//! Where chains begin: at typical values, as in JAGS, changed as far as the data demand.

use super::{
    priors::{Conditioned, Priors},
    repair, symmetry,
};
use crate::{
    language::{
        fault::Fault,
        graph::{Model, Node},
        laws::Values,
        mistake::Mistake,
        program::Writer,
        syntax::Block,
    },
    random::{self, uniform},
};

/// A state that the data allow.
pub struct Origin {
    pub state: Vec<f64>,
    /// Whether it has initial values. A chain then starts just here.
    pub is_given: bool,
}

impl Origin {
    /// One for each set of initial values, or else one for all chains. A set has NaN where it gives none.
    pub fn all(model: &Model, block: &Block, mut sets: Vec<Vec<f64>>) -> Result<Vec<Self>, Fault> {
        if sets.is_empty() {
            sets.push(vec![f64::NAN; model.unknown_count()]);
        }
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let priors = Priors::write(model, &model.graph.plates, &mut writer);
        let log_posterior = writer.reading(&[model.log_posterior()]);
        let machine = &mut writer.layout.machine();
        let rng = &mut random::stream(0, "start", 0);
        let effects = symmetry::multiplied_effects(model);
        let ranks = symmetry::ranks_of_labels(model, rng);
        let mut origins = Vec::new();
        for given in sets {
            priors.fill(machine, &mut Vec::new(), &given, |node, value| {
                if node.law.values == Values::Label {
                    let rank = ranks.get(&node.place).copied().unwrap_or_else(|| uniform(rng));
                    value[0] = label_at(&node, rank);
                } else if effects.contains(&model.graph.plate_at(node.place).variable) {
                    node.law.draw_into(value, node.parameters, node.bounds, rng);
                } else {
                    value.copy_from_slice(&(node.law.typical)(node.parameters));
                }
                make_plausible(&node, value);
            });
            let mut state = machine.state().to_vec();
            let is_given = given.iter().any(|value| !value.is_nan());
            if !log_posterior.read(machine).all(f64::is_finite) {
                repair::make_possible(model, &mut state, &given, rng)
                    .map_err(|node| no_start(model, block, node, &state, is_given))?;
            }
            origins.push(Self { state, is_given });
        }
        Ok(origins)
    }
}

/// The quantile of a `dbern` or a `dcat`.
fn label_at(node: &Conditioned, probability: f64) -> f64 {
    let weights = node.parameters;
    if node.law.takes_only_numbers() {
        return f64::from(probability > 1.0 - weights[0]);
    }
    let mut left = probability * weights.iter().sum::<f64>();
    let passed = weights.iter().take_while(|&&weight| {
        left -= weight;
        left >= 0.0
    });
    (1 + passed.count()).min(weights.len()) as f64
}

fn make_plausible(node: &Conditioned, value: &mut [f64]) {
    let law = node.law;
    // The parents' typical values may leave it without a law, until they are repaired.
    if value.iter().any(|element| !element.is_finite()) {
        fill_plainly(law.values, value);
    }
    if !law.is_multivariate() {
        value[0] = within(value[0], node.bounds, law.is_discrete());
    }
}

fn fill_plainly(values: Values, value: &mut [f64]) {
    let length = value.len();
    for (index, element) in value.iter_mut().enumerate() {
        *element = match values {
            Values::Simplex => 1.0 / length as f64,
            Values::Matrix => f64::from(index % (length.isqrt() + 1) == 0),
            Values::ZeroSum => 0.0,
            _ => 1.0,
        };
    }
}

/// A continuous value keeps clear of its bounds, where a density may vanish.
fn within(value: f64, [low, high]: [f64; 2], is_whole: bool) -> f64 {
    let step = |bound: f64| (1e-3 * bound.abs()).max(1.0).min((high - low) / 2.0);
    if is_whole {
        value.max(low.ceil()).min(high.floor())
    } else if value <= low {
        low + step(low)
    } else if value >= high {
        high - step(high)
    } else {
        value
    }
}

fn no_start(model: &Model, block: &Block, node: Node, state: &[f64], is_given: bool) -> Fault {
    if model.terms.is_full() {
        return Mistake::TooTangled.of_model();
    }
    let plate = model.graph.plate(node).take(&model.terms, &[node.row]);
    let values = [&plate.value].into_iter().chain(&plate.parameters);
    let last_try = values.clone().all(|value| value.len() == 1).then(|| {
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let reading = writer.reading(&Vec::from_iter(values.map(|value| value.first())));
        let machine = &mut writer.layout.machine();
        machine.load(state);
        reading.read(machine).collect()
    });
    let name = model.name_of(node);
    Mistake::NoStart { name, law: plate.law, last_try, has_initial_values: is_given }
        .at(&block.relations[plate.relation].span)
}
