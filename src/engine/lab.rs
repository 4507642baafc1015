//! How a lab describes itself to the page and the command line.

use super::{
    Engine, Formula, Knob, Model, Settings, Text, analysis::Analysis, likelihood::Optimiser, texts,
};
use crate::{
    data::{Roles, Table},
    plot::figure::Series,
};
use serde::{Deserialize, Serialize};

pub struct Lab {
    /// Set by whoever makes the lab.
    pub origin: Origin,
    pub in_link: TextsInLink,
    /// Its name in links and on the command line.
    pub id: Text,
    pub name: Text,
    /// The heading that it goes under in the list of labs, and the question that it answers.
    pub idea: Idea,
    pub question: Text,
    pub headline: Text,
    /// What to try, in a sentence or two.
    pub invitation: Text,
    /// The model and its prior, a line each. Empty if they are written out elsewhere.
    pub model: Vec<Formula>,
    pub source: Text,
    /// The first is the default. Empty if the lab takes no data.
    pub data_sets: Vec<DataSet>,
    pub roles: Roles,
    pub knobs: Vec<Knob>,
    /// Values for knobs whose defaults hold only for the bundled data. Opening a file sets them.
    pub for_own_data: Vec<(Knob, f64)>,
    pub samplers: Vec<Recipe>,
    /// The samplers that race when none is chosen.
    pub line_up: Vec<Text>,
    /// A sampler that mixes well at its defaults. It draws what has no closed form.
    pub reference: Text,
    /// The quantity plotted when none is chosen.
    pub shown: Text,
    /// Missing data too many for a plane to show, which only the steps that impute refresh.
    pub missing_data: Option<Text>,
    pub examples: Vec<Example>,
    pub studies: Vec<Study>,
    /// The name of the tab that shows [`Model::pictures`].
    pub pictures: Option<Text>,
    pub analyses: Vec<&'static Analysis>,
    /// The query of the link that shows the lab's point, for the front page and the lab chooser.
    pub opening: Text,
    /// The id of the tab that opens when a link names none.
    pub opens_on: Text,
    /// The query of the link whose picture stands for it among the labs, if not the opening.
    pub emblem: Text,
    pub footnote: Option<Footnote>,
    pub optimiser: Option<&'static Optimiser>,
    /// Whether it offers the Code view, which shows [`super::Properties::script`].
    pub has_scripts: bool,
    /// The forms of the model to take home as JAGS code, each under the id of its sampler. `None` if the lab never has any.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub jags_codes: Option<Vec<[Text; 2]>>,
    pub judged: Judged,
    /// Whether it is a user's model, which has monitors, Results and Compare.
    pub is_users: bool,
    /// Whether the model is known to be sound. If not, it is the first suspect when a chain diverges.
    pub is_vetted: bool,
    /// Whether its steps were worked out by machine. They may be many, and no manual lists them.
    pub has_derived_steps: bool,
    /// What the command's summary says under every sampler.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    pub remarks: Vec<Text>,
    /// The draws from which contours are smoothed.
    pub pilot_draws: usize,
    /// Whether the posterior has a mirror image that one chain never reaches.
    pub has_mirror_mode: bool,
    /// Whether each sampler's run draws its starts from its own stream. A built-in lab's does, since
    /// its draws have been released. Crowds share their start either way.
    pub has_own_starts: bool,
    pub engine: Engine,
}

/// All that a lab is made from. Code cannot be sent to a worker, so this goes instead.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    /// The name of a function from texts to a lab.
    pub maker: Text,
    /// What the user wrote. A built-in lab has none.
    pub texts: Vec<String>,
}

/// How a link holds the texts of a lab's [`Origin`].
#[derive(Default)]
pub struct TextsInLink {
    /// Every key that may stand for a text, and so is no setting of the lab.
    pub keys: Vec<&'static str>,
    pub pairs: Vec<(String, String)>,
    /// Whether the pairs only name the texts, which a saved experiment must then supply.
    pub are_too_large: bool,
}

/// A sentence under the race's bars, and a way on from it.
pub struct Footnote {
    /// The ids of the samplers that it speaks of as tied. It is left out while they are not.
    pub tied: &'static [&'static str],
    pub text: &'static str,
    pub link: &'static str,
    pub link_text: &'static str,
}

/// What a card's verdict rests on.
#[derive(Clone, Copy, PartialEq)]
pub enum Judged {
    /// The exact posterior, wherever it is known.
    AgainstTarget,
    /// Whether the chains agree with each other, and with the other samplers.
    ByAgreement,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Idea {
    FirstLook,
    Imputation,
    WorkingParameters,
    Interweaving,
    InterweavingAtWork,
    Collapsing,
    Expansion,
    Later,
}

impl Idea {
    pub const ALL: [(Self, &str); 8] = [
        (Self::FirstLook, "A first look"),
        (Self::Imputation, "Imputing what is missing"),
        (Self::WorkingParameters, "Working parameters"),
        (Self::Interweaving, "Interweaving: why it works"),
        (Self::InterweavingAtWork, "Interweaving at work"),
        (Self::Collapsing, "Collapsing"),
        (Self::Expansion, "EM and parameter expansion"),
        (Self::Later, "Since the papers"),
    ];
}

impl Lab {
    /// A lab with none of the optional parts, to fill in the rest of one with `..`.
    pub fn of<M: Model>() -> Self {
        Self::new(Engine::of::<M>())
    }

    pub fn new(engine: Engine) -> Self {
        Self {
            origin: Origin::default(),
            in_link: TextsInLink::default(),
            id: Text::default(),
            name: Text::default(),
            idea: Idea::Imputation,
            question: Text::default(),
            headline: Text::default(),
            invitation: Text::default(),
            model: Vec::new(),
            source: Text::default(),
            data_sets: Vec::new(),
            roles: Roles::default(),
            knobs: Vec::new(),
            samplers: Vec::new(),
            line_up: Vec::new(),
            reference: Text::default(),
            shown: Text::default(),
            missing_data: None,
            examples: Vec::new(),
            studies: Vec::new(),
            pictures: None,
            analyses: Vec::new(),
            for_own_data: Vec::new(),
            opening: Text::default(),
            opens_on: "draws".into(),
            optimiser: None,
            has_scripts: false,
            jags_codes: None,
            judged: Judged::AgainstTarget,
            is_users: false,
            is_vetted: true,
            has_derived_steps: false,
            remarks: Vec::new(),
            pilot_draws: 20_000,
            has_mirror_mode: false,
            has_own_starts: true,
            emblem: Text::default(),
            footnote: None,
            engine,
        }
    }

    /// A step in words. One that reads like another is told by a sampler that takes it.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub fn step_title(&self, step: &super::StepText) -> String {
        let title = |step: &super::StepText| format!("{}: {}", step.name, step.label);
        let alike = self.engine.steps.iter().filter(|other| title(other) == title(step));
        match self.samplers.iter().find(|recipe| recipe.steps.contains(&step.id)) {
            Some(recipe) if alike.count() > 1 => format!("{}, as in {}", title(step), recipe.name),
            _ => title(step),
        }
    }
}

/// Labs made from the same texts are the same lab.
impl PartialEq for Lab {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.origin == other.origin && self.origin != Origin::default())
    }
}

impl std::fmt::Debug for Lab {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.id)
    }
}

pub struct DataSet {
    pub id: Text,
    pub name: Text,
    pub credit: Text,
    /// Knobs that shape a simulated set.
    pub knobs: Vec<Knob>,
    pub load: Box<dyn Fn(&Settings) -> Table + Send + Sync>,
}

impl DataSet {
    pub fn new(
        id: impl Into<Text>,
        name: impl Into<Text>,
        credit: impl Into<Text>,
        load: impl Fn(&Settings) -> Table + Send + Sync + 'static,
    ) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            credit: credit.into(),
            knobs: Vec::new(),
            load: Box::new(load),
        }
    }

    pub fn shaped_by(self, knobs: impl Into<Vec<Knob>>) -> Self {
        Self { knobs: knobs.into(), ..self }
    }
}

/// A sampler: a named list of steps. Its knobs are those of its steps.
pub struct Recipe {
    pub id: Text,
    pub name: Text,
    /// Like samplers have like colours in every lab.
    pub series: Series,
    /// How it moves, in a few plain words for its card.
    pub gist: Text,
    /// Step ids, in the order that an iteration takes them.
    pub steps: Vec<Text>,
    /// Why it cannot run on this lab's model.
    pub misfit: Option<Text>,
    /// What it leaves alone, and why.
    pub remarks: Vec<Text>,
}

impl Recipe {
    pub fn new(
        id: impl Into<Text>,
        name: impl Into<Text>,
        series: Series,
        steps: impl IntoIterator<Item: Into<Text>>,
    ) -> Self {
        Self {
            id: id.into(),
            name: name.into(),
            series,
            gist: Text::default(),
            steps: texts(steps),
            misfit: None,
            remarks: Vec::new(),
        }
    }

    pub fn gist(self, gist: impl Into<Text>) -> Self {
        Self { gist: gist.into(), ..self }
    }
}

/// A ready-made experiment.
pub struct Example {
    pub name: Text,
    pub note: Text,
    /// A link's query.
    pub query: Text,
    /// It holds a mistake on purpose, for the student to find.
    pub is_exercise: bool,
    /// It is the other half of the lab's point, and is offered on the stage.
    pub is_featured: bool,
}

impl Example {
    pub fn new(name: impl Into<Text>, note: impl Into<Text>, query: impl Into<Text>) -> Self {
        Self {
            name: name.into(),
            note: note.into(),
            query: query.into(),
            is_exercise: false,
            is_featured: false,
        }
    }

    pub fn exercise(name: impl Into<Text>, note: impl Into<Text>, query: impl Into<Text>) -> Self {
        Self { is_exercise: true, ..Self::new(name, note, query) }
    }

    pub fn featured(self) -> Self {
        Self { is_featured: true, ..self }
    }

    pub fn title(&self) -> String {
        format!("{}{}", if self.is_exercise { "Exercise: " } else { "" }, self.name)
    }
}

/// A ready-made sweep, such as a paper's table.
#[derive(Clone)]
pub struct Study {
    pub id: Text,
    pub name: Text,
    pub caption: Text,
    pub knob: Knob,
    pub values: Vec<f64>,
    pub score: Text,
    pub quantity: Text,
    pub lines: Vec<StudyLine>,
}

#[derive(Clone)]
pub struct StudyLine {
    pub label: Text,
    /// An experiment as a link's query. Samplers without the knob give level lines.
    pub query: Text,
    /// The paper's values for the first sampler, if it prints any.
    pub printed: Vec<f64>,
}
