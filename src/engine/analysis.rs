//! A lab's own tab: figures and tables that suit its problem, as plain data.

use super::{Formula, Knob, Lab, Refusal, Settings, Setup};
use crate::{
    data::Table,
    diagnostics::summary::Summary,
    plot::figure::{Figure, Mark, Series},
};
use serde::{Deserialize, Serialize};

pub struct Analysis {
    /// Its name as a tab in links, and for `mixwell show`.
    pub id: &'static str,
    pub name: &'static str,
    pub prompt: Prompt,
    /// These travel in the link, and never change a sampler's draws.
    pub knobs: &'static [Knob],
    pub text: Option<TextKnob>,
    /// A name, and the link's query for this analysis's knobs.
    pub presets: &'static [(&'static str, &'static str)],
    pub reads: Reads,
    pub show: fn(&Inputs) -> Result<Findings, Refusal>,
}

impl Analysis {
    pub const fn new(
        id: &'static str,
        name: &'static str,
        prompt: Prompt,
        reads: Reads,
        show: fn(&Inputs) -> Result<Findings, Refusal>,
    ) -> Self {
        // The first module is never asked to show one, so it need not carry the code.
        let show = if cfg!(first_module) { |_: &Inputs| unreachable!() } else { show };
        Self { id, name, prompt, knobs: &[], text: None, presets: &[], reads, show }
    }
}

/// What heads a view: the question that it answers, and how to read it.
#[derive(Clone, Copy)]
pub struct Prompt {
    pub headline: &'static str,
    pub invitation: &'static str,
}

impl PartialEq for Analysis {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.knobs, other.knobs)
    }
}

impl std::fmt::Debug for Analysis {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.id)
    }
}

/// A setting that is typed as text.
pub struct TextKnob {
    pub id: &'static str,
    pub label: &'static str,
    pub default: &'static str,
    pub check: fn(&str) -> Result<(), String>,
}

/// Which of the racing samplers' draws an analysis is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reads {
    Nothing,
    ShownQuantity,
    EveryQuantity,
}

/// All that an analysis may draw on.
pub struct Inputs<'a> {
    pub lab: &'a Lab,
    pub data: &'a Table,
    pub has_own_data: bool,
    /// The knobs of the posterior, the analysis and the samplers.
    pub settings: &'a Settings,
    pub text: &'a str,
    pub seed: u64,
    /// The id of the quantity that is shown.
    pub quantity: &'a str,
    pub samplers: &'a [SamplerDraws],
}

impl Inputs<'_> {
    pub fn setup(&self) -> Setup<'_> {
        Setup {
            data: self.data,
            has_own_data: self.has_own_data,
            settings: self.settings,
            steps: &[],
        }
    }

    /// Calls `make` with the setup of one of the racing samplers.
    pub fn with_setup<T>(&self, sampler: &SamplerDraws, make: impl FnOnce(&Setup) -> T) -> T {
        let steps = Vec::from_iter(sampler.steps.iter().map(String::as_str));
        make(&Setup { settings: &sampler.settings, steps: &steps, ..self.setup() })
    }

    /// Whether theory says that a racing sampler misses its target.
    pub fn is_biased(&self, sampler: &SamplerDraws) -> bool {
        let built = self.with_setup(sampler, |setup| self.lab.engine.build(setup));
        built.is_ok_and(|built| built.properties().is_biased())
    }

    pub fn sampler(&self, id: &str) -> Option<&SamplerDraws> {
        self.samplers.iter().find(|sampler| sampler.id == id)
    }
}

/// A racing sampler and its kept draws, or the first of them if they are very many.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplerDraws {
    pub id: String,
    pub name: String,
    pub series: Series,
    pub steps: Vec<String>,
    /// The posterior's knobs, and its own.
    pub settings: Settings,
    pub quantities: Vec<String>,
    /// Every chain of the first quantity, then of the second, and so on.
    #[serde(with = "crate::data::bulk")]
    pub draws: Vec<Vec<f64>>,
}

impl SamplerDraws {
    pub fn chains(&self, quantity: &str) -> Vec<&[f64]> {
        let count = self.draws.len() / self.quantities.len().max(1);
        let Some(place) = self.quantities.iter().position(|id| id == quantity) else {
            return Vec::new();
        };
        self.draws[place * count..][..count].iter().map(Vec::as_slice).collect()
    }

    pub fn summary(&self, quantity: &str) -> Summary {
        Summary::of(&self.chains(quantity))
    }

    /// "0.431 ± 0.017", or why there is none.
    pub fn lag1_text(&self, quantity: &str) -> String {
        self.summary(quantity)
            .lag1
            .map_or_else(|reason| reason.to_string(), |lag1| lag1.to_string())
    }

    pub fn pooled(&self, quantity: &str) -> Vec<f64> {
        self.chains(quantity).concat()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub panels: Vec<Panel>,
    /// One for each frame that the user can step through; often none.
    pub captions: Vec<Caption>,
    pub first_frame: usize,
}

impl From<Vec<Panel>> for Findings {
    fn from(panels: Vec<Panel>) -> Self {
        Self { panels, ..Self::default() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Caption {
    pub text: String,
    /// Names, each with the index of its formulas in [`Lab::formulas`].
    pub steps: Vec<(String, Series, usize)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    pub title: String,
    pub content: Content,
    /// What it shows, or how it was made, in a sentence or two.
    pub note: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Content {
    /// `frames` holds the marks to lay over the figure in each frame.
    Plot { figure: Box<Figure>, frames: Vec<Vec<Mark>>, drag: Drag },
    /// The first row and the first column are headings.
    Table(Vec<Vec<String>>),
}

/// What a drag on a plot moves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Drag {
    Nothing,
    /// The start of an optimiser.
    Start,
    /// The data of a lab with one column, which lie along x.
    Observations,
}

impl Panel {
    pub fn plot(title: &str, figure: Figure) -> Self {
        Self::animated(title, figure, Vec::new())
    }

    pub fn animated(title: &str, figure: Figure, frames: Vec<Vec<Mark>>) -> Self {
        let content = Content::Plot { figure: Box::new(figure), frames, drag: Drag::Nothing };
        Self { title: title.into(), content, note: String::new() }
    }

    pub fn table(title: &str, header: &[&str], rows: Vec<Vec<String>>) -> Self {
        let header = header.iter().map(|&text| text.into()).collect();
        let content = Content::Table([vec![header], rows].concat());
        Self { title: title.into(), content, note: String::new() }
    }

    /// With nothing to show but its note.
    pub fn words(title: &str, note: impl Into<String>) -> Self {
        Self { title: title.into(), content: Content::Table(Vec::new()), note: note.into() }
    }

    pub fn dragging(mut self, what: Drag) -> Self {
        if let Content::Plot { drag, .. } = &mut self.content {
            *drag = what;
        }
        self
    }

    pub fn noted(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}

impl Lab {
    /// The formulas that a [`Caption`] points to: those of the E and M steps of each method.
    pub fn formulas(&self, index: usize) -> &'static [Formula] {
        let method = self.optimiser.and_then(|optimiser| optimiser.methods.get(index / 2));
        method.map_or(&[], |method| method.steps[index % 2])
    }
}
