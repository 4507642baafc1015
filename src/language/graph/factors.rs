//! Finds the nodes that the data bear on, and writes their densities.

use super::{Factor, Graph, Standing};
use crate::language::{
    algebra::{Id, Op, Term},
    families::Family,
    fault::Fault,
    limits::too_tangled,
    shown,
    syntax::Block,
};
use rustc_hash::FxHashMap;

impl Graph {
    pub(super) fn write_factors(&mut self, block: &Block) -> Result<(), Fault> {
        self.find_hidden();
        let (mut groups, mut pools) =
            (Vec::<Vec<usize>>::new(), FxHashMap::<(Family, Vec<Id>), usize>::default());
        for index in 0..self.nodes.len() {
            let node = &self.nodes[index];
            let fault = |why: String| Err(Fault::at(&block.relations[node.relation].span, why));
            match node.standing {
                Standing::Predicted if node.family == Family::Flat => {
                    return fault(format!(
                        "`{}` has a flat prior and no data bear on it, so it has no posterior.",
                        self.name_of(node)
                    ));
                }
                Standing::Predicted => {}
                Standing::Observed
                    if node
                        .value
                        .numbers()
                        .is_some_and(|own| own.iter().any(|x| x.is_infinite())) =>
                {
                    return fault(format!("`{}` is infinite in the data.", self.name_of(node)));
                }
                Standing::Observed
                    if node.family.is_normal()
                        && !node.is_truncated()
                        && node.unknowns.is_empty() =>
                {
                    let inputs = node.parameters.iter().flat_map(|own| own.terms());
                    let key = (node.family, inputs.map(|&own| self.terms.id(own)).collect());
                    let pool = *pools.entry(key).or_insert(groups.len());
                    groups.resize_with(groups.len().max(pool + 1), Vec::new);
                    groups[pool].push(index);
                }
                _ => groups.push(vec![index]),
            }
        }
        for group in groups {
            let log_density = self.log_density(&group);
            let node = &self.nodes[group[0]];
            match log_density {
                _ if self.terms.is_full() => return Err(too_tangled()),
                Term::Number(log) if !log.is_finite() => {
                    return Err(Fault::at(
                        &block.relations[node.relation].span,
                        self.impossibility(group[0]),
                    ));
                }
                _ => self.factors.push(Factor { log_density, node: group[0] }),
            }
            self.note_censoring(group[0]);
        }
        Ok(())
    }

    fn find_hidden(&mut self) {
        let mut is_read = vec![false; self.terms.len()];
        for node in self.nodes.iter_mut().rev() {
            if node.value.terms().iter().filter_map(|own| own.id()).any(|id| is_read[id as usize]) {
                node.standing = Standing::Hidden;
            }
            if node.standing != Standing::Predicted {
                let inputs = node.inputs().filter_map(Term::id);
                self.terms.search(inputs, |id| !std::mem::replace(&mut is_read[id as usize], true));
            }
        }
    }

    fn log_density(&mut self, group: &[usize]) -> Term {
        let (node, terms) = (&self.nodes[group[0]], &mut self.terms);
        if group.len() > 1 {
            let rows =
                Vec::from_iter(group.iter().filter_map(|&own| self.nodes[own].value.numbers()));
            return node.family.pooled_log_density(terms, &rows, &node.parameters);
        }
        let density = node.family.log_density(terms, node.value.terms(), &node.parameters);
        if !node.is_truncated() {
            return density;
        }
        let ([low, high], x) = (node.bounds, node.value.first());
        let mass = node.family.log_mass(terms, node.bounds, &node.parameters);
        let mut addends = vec![density, terms.neg(mass)];
        for (low, high) in [(low, x), (x, high)] {
            if ![low, high].iter().any(|own| own.number().is_some_and(f64::is_infinite)) {
                let gap = terms.sub(high, low);
                addends.push(terms.unary(Op::Require, gap));
            }
        }
        terms.sum(&addends)
    }

    /// Why a node has no density, whatever the unknowns are.
    fn impossibility(&self, index: usize) -> String {
        let node = &self.nodes[index];
        let (name, law) = (self.name_of(node), node.family.name());
        let Some(values) = node.value.numbers() else {
            return format!("`{name}` has no density: its bounds keep nothing of this `{law}`.");
        };
        let [low, high] = node.range.map(Term::number);
        let (least, most) = (
            values.iter().copied().fold(f64::MAX, f64::min),
            values.iter().copied().fold(f64::MIN, f64::max),
        );
        let why = match (low, high) {
            _ if node.family.is_discrete() && values.iter().any(|own| own.fract() != 0.0) => {
                "takes only whole numbers".into()
            }
            (Some(low), _) if least < low => format!("is never below {} here", shown(low)),
            (_, Some(high)) if most > high => format!("is never above {} here", shown(high)),
            _ if node.family == Family::Multinomial => {
                format!(
                    "must add up to its trials, with none at a weight of 0, and these add up to {}",
                    shown(values.iter().sum())
                )
            }
            _ if node.family == Family::Dirichlet => "must add up to 1".into(),
            _ => "has no finite density there".into(),
        };
        let value = if values.len() == 1 {
            format!("is {} in the data", shown(least))
        } else {
            "is in the data".into()
        };
        format!("`{name}` {value}, but `{law}` {why}.")
    }

    /// Narrows the range of an unknown that an observed `dinterval` confines between fixed cuts.
    fn note_censoring(&mut self, index: usize) {
        let node = &self.nodes[index];
        let (Family::Interval, Some(below)) = (node.family, node.value.first().number()) else {
            return;
        };
        let (Some(place), Some(cuts)) =
            (self.terms.place(node.parameters[0].first()), node.parameters[1].numbers())
        else {
            return;
        };
        let censored = &mut self.nodes[self.unknowns[place].1];
        let ends = [(below as usize).wrapping_sub(1), below as usize].map(|place| cuts.get(place));
        for ((end, cut), op) in censored.range.iter_mut().zip(ends).zip([Op::Max, Op::Min]) {
            if let Some(&cut) = cut.filter(|_| !censored.family.is_multivariate()) {
                *end = self.terms.binary(op, *end, cut);
            }
        }
    }
}
