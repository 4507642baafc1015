//! Draws a model's unknowns from their priors, and its observations from those.

use crate::{
    language::{
        build,
        compiled::{Read, Replaced, Request},
        graph::{Element, Model},
        mistake::Mistake,
        program::{Machine, Reading, Writer},
        sampler::Priors,
        source::Source,
    },
    random::Stream,
};
use rustc_hash::FxHashMap;

pub struct Simulator {
    /// With no observations.
    model: Model,
    priors: Priors,
    machine: Machine,
    /// The real data of the variables that are observed.
    real: Vec<Replaced>,
    /// The observations among those, by their variable's place in that list and their index.
    observed: Vec<[usize; 2]>,
    reading: Reading,
    /// What compiling the real model counts as its size.
    pub size: usize,
}

/// One draw from the model.
pub struct Simulated {
    pub data: Vec<Replaced>,
    pub unknowns: FxHashMap<Element, f64>,
}

impl Simulator {
    /// Fails with why the model cannot be simulated.
    pub fn new(source: &Source, request: &Request) -> Result<Self, String> {
        let Read { tree, data, .. } =
            Read::new(source, &request.constants).map_err(|fault| source.explain(&fault))?;
        let fitted = build::model(&tree, &data, request).map_err(|fault| source.explain(&fault))?;
        if let Some(flat) = fitted.graph.plates.iter().find(|plate| !plate.law.is_proper()) {
            let name = &fitted.variables[flat.variable].name;
            return Err(format!(
                "The test simulates from the priors, and that of {name} is improper. Give it a proper one."
            ));
        }
        let mut real = Vec::<Replaced>::new();
        let mut observed = Vec::new();
        for plate in fitted.observed.iter() {
            let array = &fitted.variables[plate.variable];
            let place =
                real.iter().position(|data| data.variable == plate.variable).unwrap_or(real.len());
            if place == real.len() {
                real.push(Replaced { variable: plate.variable, data: array.data.clone() });
            }
            let blocks = plate.elements.iter().map(|corners| corners.map(|corner| corner as usize));
            let indices = blocks.flat_map(|corners| array.indices_between(corners));
            observed.extend(
                indices.filter(|&index| array.datum(index).is_some()).map(|index| [place, index]),
            );
        }
        let mut blank = real.clone();
        for &[place, index] in &observed {
            blank[place].data[index] = f64::NAN;
        }

        const CANNOT: &str =
            "The test simulates new observations, and this model cannot do without its own";
        let model = build::model(&tree, &data, &Request { replaced: blank, ..request.clone() })
            .map_err(|fault| format!("{CANNOT}. Without them: {}", fault.message))?;
        if observed.is_empty() || model.graph.fitted().next().is_some() {
            return Err(format!("{CANNOT}: it has none, or computes or censors them itself."));
        }
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let priors = Priors::write(&model, &model.graph.plates, &mut writer);
        let term = |&[place, index]: &[usize; 2]| {
            model.term(Element { variable: real[place].variable, index })
        };
        let terms = observed.iter().map(term).collect::<Option<Vec<_>>>();
        let reading = writer.reading(&terms.ok_or_else(|| Mistake::TooTangled.of_model().message)?);
        let machine = writer.layout.machine();
        let size = fitted.observations + fitted.unknown_count();
        Ok(Self { model, priors, machine, real, observed, reading, size })
    }

    /// `None` if the observations are too large to work with, as they mostly are under vague priors.
    /// Choosing by the observations alone leaves each posterior as it is.
    pub fn draw(&mut self, rng: &mut Stream) -> Option<Simulated> {
        const MOST_TIMES_LARGER: f64 = 1e6;
        self.priors.simulate(&mut self.machine, &mut Vec::new(), rng);
        let real = self.observed.iter().map(|&[place, index]| self.real[place].data[index].abs());
        let largest = MOST_TIMES_LARGER * real.fold(1.0, f64::max);
        let mut data = self.real.clone();
        for (&[place, index], value) in
            self.observed.iter().zip(self.reading.read(&mut self.machine))
        {
            data[place].data[index] = Some(value).filter(|value| value.abs() <= largest)?;
        }
        let mut unknowns = FxHashMap::default();
        for (variable, array) in self.model.variables.iter().enumerate() {
            for element in (0..array.cells.len()).map(|index| Element { variable, index }) {
                if let Some(place) = self.model.drawn_place(element) {
                    unknowns.insert(element, self.machine.state()[place as usize]);
                }
            }
        }
        Some(Simulated { data, unknowns })
    }

    pub fn name_of(&self, element: Element) -> String {
        self.model.name_of_element(element)
    }
}
