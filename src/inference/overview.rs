//! What some draws say: a verdict, a row for each single node, a plot for each array, and pairs.

use super::{
    digest::{Digest, Packed, unsettled},
    intervals,
    pairs::Pairs,
    rows::{self, Row},
    subject::{Batch, MOST_PLOTTED, Node, Provenance, Subject},
    verdict::{Finding, Theory, Verdict},
};
use crate::{
    data::Variable,
    engine::{Refusal, Role, analysis::Panel, variable_of},
    experiment::{Trial, view::Inquiry},
    import::excerpt,
    language::{
        derived::{self, Evaluated},
        inspect::Inspector,
    },
    plot::words::counted,
    random,
    report::summary::evened,
};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

/// The other single nodes and arrays are only in the table.
const MOST_ROWS: usize = 40;
const MOST_ARRAYS: usize = 12;
/// Of the elements of arrays, so many of the least settled get rows too, to show their chains.
const MOST_UNSETTLED: usize = 3;
/// In the menu of nodes to pair.
const MOST_OFFERED: usize = 500;
/// About how many numbers are drawn from the prior.
const PRIOR_WORK: usize = 2_000_000;

#[derive(Serialize, Deserialize)]
pub struct Overview {
    pub digests: Vec<Packed>,
    provenance: Provenance,
    asked: String,
    /// The nodes that those expressions name, in full.
    named: Vec<Node>,
    paired: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sheet {
    pub verdict: Verdict,
    /// Which sampler made the draws, and how many.
    pub source: String,
    /// A table in HTML, with users' words escaped.
    pub rows: String,
    /// Each row's name, and its plots at full size.
    pub enlarged: Vec<(String, Vec<Panel>)>,
    /// The table of every node comes first.
    pub panels: Vec<Panel>,
    /// The ids of the nodes in the pairs plot, and the id and the label of each that could join them.
    pub paired: Vec<String>,
    pub unpaired: Vec<(String, String)>,
    /// With what was asked for.
    pub problems: Vec<String>,
}

impl Overview {
    /// With no digests yet. `doubts` are those that the draws do not raise by themselves.
    pub fn new(subject: &Subject, inquiry: &Inquiry, doubts: Vec<Finding>) -> Self {
        let mut provenance = subject.provenance();
        provenance.doubts.extend(doubts);
        let is_named = |&place: &usize| {
            let variable = variable_of(subject.name(place));
            derived::words(&inquiry.asked).any(|word| word == variable)
        };
        Self {
            digests: Vec::new(),
            provenance,
            asked: inquiry.asked.clone(),
            named: (0..subject.node_count())
                .filter(is_named)
                .map(|place| subject.node(place))
                .collect(),
            paired: inquiry.paired.clone(),
        }
    }

    /// With its digests, made on this thread.
    pub fn whole(subject: &Subject, inquiry: &Inquiry) -> Self {
        Self {
            digests: subject.batches().map(Batch::digest).collect(),
            ..Self::new(subject, inquiry, Vec::new())
        }
    }

    pub fn nodes(&self) -> Vec<Digest> {
        self.digests.iter().flat_map(Packed::unpack::<Vec<Digest>>).collect()
    }

    pub fn verdict(&self, nodes: &[Digest], model: Option<&Inspector>) -> Verdict {
        let biased = self.provenance.trial.as_ref().filter(|trial| trial.is_biased());
        let theory = Theory {
            biased: biased.map(|trial| trial.sampler.name(&trial.posterior.lab)),
            flat: model.and_then(Inspector::improper_prior),
        };
        Verdict::of(nodes, &self.provenance, &theory)
    }

    pub fn sheet(&self) -> Result<Sheet, Refusal> {
        let trial = self.provenance.trial.as_ref();
        let model = trial.map(|trial| trial.posterior.inspect()).transpose()?;
        let nodes = self.nodes();
        let mut problems = Vec::new();
        let answers = self.answers(&mut problems);
        let (singles, arrays) = by_variable(&nodes);
        let elements = arrays.concat();

        let unsettled = unsettled(elements.iter().copied());
        let shown = singles.iter().take(MOST_ROWS).chain(unsettled.iter().take(MOST_UNSETTLED));
        let shown = Vec::from_iter(shown.copied().chain(&answers));
        let priors = model
            .as_ref()
            .map_or_else(|| vec![Vec::new(); shown.len()], |model| prior_draws(model, &shown));
        let shown =
            Vec::from_iter(shown.into_iter().zip(&priors).map(|(node, prior)| Row { node, prior }));

        let all = [&singles[..], &elements].concat();
        let pairs = Pairs::of(&all, &self.paired, &mut problems);
        let unpaired = all.iter().filter(|node| !pairs.ids.contains(&node.quantity.id));
        let mut table = rows::table(all.iter().copied().chain(&answers));
        table.note = format!("{} in all.", counted(all.len(), "node"));
        if singles.len() > MOST_ROWS || arrays.len() > MOST_ARRAYS {
            table.note += &format!(
                " Only the first {MOST_ROWS} single nodes and {MOST_ARRAYS} arrays are plotted."
            );
        }
        let plots =
            arrays.iter().take(MOST_ARRAYS).filter_map(|elements| intervals::panel(elements));
        Ok(Sheet {
            verdict: self.verdict(&nodes, model.as_ref()),
            source: self.source(&nodes),
            rows: rows::html(&shown),
            enlarged: shown.iter().map(|row| (row.node.label().into(), row.enlarged())).collect(),
            panels: [table]
                .into_iter()
                .filter(|_| !nodes.is_empty())
                .chain(plots)
                .chain(pairs.panel)
                .collect(),
            unpaired: unpaired
                .take(MOST_OFFERED)
                .map(|node| (node.quantity.id.clone(), node.label().into()))
                .collect(),
            paired: pairs.ids,
            problems,
        })
    }

    fn source(&self, nodes: &[Digest]) -> String {
        let Some(Trial { posterior, sampler, schedule }) = &self.provenance.trial else {
            let draws = nodes.first().map_or(0, |node| node.draws);
            return format!("{} of {}.", counted(draws, "draw"), counted(nodes.len(), "variable"));
        };
        let choice =
            if self.provenance.was_chosen { ", which gives the most for its work" } else { "" };
        let name = sampler.name(&posterior.lab);
        format!("{} from {name}{choice}.", schedule.in_words())
    }

    fn answers(&self, problems: &mut Vec<String>) -> Vec<Digest> {
        let expressions =
            self.asked.split(';').map(str::trim).filter(|expression| !expression.is_empty());
        let mut answers = Vec::new();
        for expression in expressions.take(MOST_ROWS) {
            let mut complain =
                |why: String| problems.push(format!("“{}”: {why}", excerpt(expression)));
            match self.answer(expression, &mut complain) {
                Ok(answer) => answers.push(answer),
                Err(why) => complain(why),
            }
        }
        answers
    }

    fn answer(&self, expression: &str, complain: &mut dyn FnMut(String)) -> Result<Digest, String> {
        let mut with_ids = expression.to_owned();
        let mut columns = Vec::new();
        let mut lengths = Vec::new();
        for Node { quantity, variable, warmup } in &self.named {
            if derived::is_node(&quantity.id)
                && derived::words(expression).any(|word| word == quantity.variable())
            {
                with_ids = derived::renamed(&with_ids, &quantity.label, &quantity.id);
                let even = evened(variable, *warmup);
                lengths = even.after(*warmup).iter().map(|chain| chain.len()).collect();
                columns.push((quantity.id.as_str(), even.after(*warmup).concat()));
            }
        }
        let Evaluated { values, undefined } = derived::evaluate(&with_ids, &columns)?;
        if undefined > 0 {
            let draws = counted(undefined, "draw");
            complain(format!(
                "Part of it is undefined at {draws}. A comparison with that counts as false."
            ));
        }
        let mut values = values.into_iter();
        let chains = lengths.into_iter().map(|length| values.by_ref().take(length).collect());
        let variable = Variable::new(expression, chains.collect());
        Ok(Digest::of(Role::Derived.named(expression, expression), &variable, 0, MOST_PLOTTED))
    }
}

/// The nodes that are alone of their variable, and the elements of each other variable.
pub fn by_variable(nodes: &[Digest]) -> (Vec<&Digest>, Vec<Vec<&Digest>>) {
    let mut variables = Vec::<Vec<&Digest>>::new();
    let mut places = FxHashMap::default();
    for node in nodes {
        let place = *places.entry(node.quantity.variable()).or_insert(variables.len());
        if place == variables.len() {
            variables.push(Vec::new());
        }
        variables[place].push(node);
    }
    let (singles, arrays): (Vec<_>, Vec<_>) =
        variables.into_iter().partition(|elements| elements.len() == 1);
    (singles.concat(), arrays)
}

/// For each node. It has none if its prior is improper, or if it is no node of the model.
fn prior_draws(model: &Inspector, nodes: &[&Digest]) -> Vec<Vec<f64>> {
    let mut sampler =
        model.prior_sampler(&Vec::from_iter(nodes.iter().map(|node| node.quantity.id.as_str())));
    let mut rng = random::stream(0, "prior", 0);
    let mut draws = vec![Vec::new(); nodes.len()];
    let count = (PRIOR_WORK / model.size()).clamp(50, 20_000);
    for _ in 0..count {
        sampler.draw(&mut rng);
        draws.iter_mut().zip(sampler.read()).for_each(|(draws, value)| draws.push(value));
    }
    // Under a vague prior a few draws overflow, and are simply far away.
    let is_undefined =
        |draws: &&mut Vec<f64>| 2 * draws.iter().filter(|draw| draw.is_nan()).count() > count;
    draws.iter_mut().filter(is_undefined).for_each(Vec::clear);
    draws
}
