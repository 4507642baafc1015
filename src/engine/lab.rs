//! How a lab describes itself to the page and the command line.

use super::{Engine, Formula, Knob, Model, Settings, exhibit::Exhibit, likelihood::Optimiser};
use crate::{
    data::{Roles, Table},
    plot::figure::Series,
};

pub struct Lab {
    /// Its name in links and on the command line.
    pub id: &'static str,
    pub name: &'static str,
    /// The heading that it goes under in the list of labs, and the question that it answers.
    pub idea: Idea,
    pub question: &'static str,
    pub headline: &'static str,
    /// What to try, in a sentence or two.
    pub invitation: &'static str,
    /// The model and its prior, a line each.
    pub model: &'static [Formula],
    pub source: &'static str,
    /// The first is the default. Empty if the lab takes no data.
    pub data_sets: &'static [DataSet],
    pub roles: Roles,
    pub knobs: &'static [&'static Knob],
    pub samplers: &'static [Recipe],
    /// The samplers that race when none is chosen.
    pub line_up: &'static [&'static str],
    /// A sampler that mixes well at its defaults. It draws what has no closed form.
    pub reference: &'static str,
    /// The quantity plotted when none is chosen.
    pub shown: &'static str,
    /// Missing data too many for a plane to show, which only the steps named `impute…` refresh.
    pub missing_data: Option<&'static str>,
    pub examples: &'static [Example],
    pub studies: &'static [Study],
    /// The name of the tab that shows [`Model::pictures`].
    pub pictures: Option<&'static str>,
    pub exhibits: &'static [&'static Exhibit],
    /// The id of the tab that opens first.
    pub opens_on: &'static str,
    pub optimiser: Option<&'static Optimiser>,
    /// The draws from which contours are smoothed.
    pub pilot_draws: usize,
    pub engine: Engine,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Idea {
    Imputation,
    WorkingParameters,
    Interweaving,
    Collapsing,
    Expansion,
}

impl Idea {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Imputation, "Imputing what is missing"),
        (Self::WorkingParameters, "Working parameters"),
        (Self::Interweaving, "Interweaving"),
        (Self::Collapsing, "Collapsing"),
        (Self::Expansion, "EM and parameter expansion"),
    ];
}

impl Lab {
    /// A lab with none of the optional parts, to fill in the rest of one with `..`.
    pub const fn of<M: Model>() -> Self {
        Self {
            id: "",
            name: "",
            idea: Idea::Imputation,
            question: "",
            headline: "",
            invitation: "",
            model: &[],
            source: "",
            data_sets: &[],
            roles: Roles::columns(&[], None),
            knobs: &[],
            samplers: &[],
            line_up: &[],
            reference: "",
            shown: "",
            missing_data: None,
            examples: &[],
            studies: &[],
            pictures: None,
            exhibits: &[],
            opens_on: "draws",
            optimiser: None,
            pilot_draws: 20_000,
            engine: Engine::of::<M>(),
        }
    }
}

impl PartialEq for Lab {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl std::fmt::Debug for Lab {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.id)
    }
}

pub struct DataSet {
    pub id: &'static str,
    pub name: &'static str,
    pub credit: &'static str,
    /// Knobs that shape a simulated set.
    pub knobs: &'static [&'static Knob],
    pub load: fn(&Settings) -> Table,
}

/// A sampler: a named list of steps. Its knobs are those of its steps.
pub struct Recipe {
    pub id: &'static str,
    pub name: &'static str,
    /// Like samplers have like colours in every lab.
    pub series: Series,
    /// Step ids, in the order that an iteration takes them.
    pub steps: &'static [&'static str],
}

impl Recipe {
    pub const fn new(
        id: &'static str,
        name: &'static str,
        series: Series,
        steps: &'static [&'static str],
    ) -> Self {
        Self { id, name, series, steps }
    }
}

/// A ready-made experiment. One whose name begins "Exercise" holds a mistake on purpose.
pub struct Example {
    pub name: &'static str,
    pub note: &'static str,
    /// A link's query.
    pub query: &'static str,
}

/// A ready-made sweep, such as a paper's table.
pub struct Study {
    pub id: &'static str,
    pub name: &'static str,
    pub caption: &'static str,
    pub knob: &'static Knob,
    pub values: &'static [f64],
    pub score: &'static str,
    pub quantity: &'static str,
    pub lines: &'static [StudyLine],
}

pub struct StudyLine {
    pub label: &'static str,
    /// An experiment as a link's query. Samplers without the knob give level lines.
    pub query: &'static str,
    /// The paper's values for the first sampler, if it prints any.
    pub printed: &'static [f64],
}
