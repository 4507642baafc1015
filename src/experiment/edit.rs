//! Changes an experiment by `key=value` pairs, the language of both links and flags.

use super::{
    CUSTOM, Data, Experiment, MOST_DRAWS, MOST_SAMPLERS, MOST_STEPS, MOST_THIN, SamplerChoice,
};
use crate::{
    data::MOST_CHAINS,
    data::Table,
    engine::{DataSet, Knob, Lab, choose},
    plot::number,
};

/// The name of a user's data that came from no file.
pub const TYPED_DATA: &str = "Your data";

/// The key for thinning that holds even in a model which has a constant called `thin`.
pub const THIN_BY: &str = "thin-by";

pub type Pair = (String, String);

impl Experiment {
    /// Applies every pair that makes sense, in any order, and says what was wrong with the others.
    pub fn apply(&mut self, pairs: &[Pair]) -> Vec<String> {
        let (lab, mut problems) = (self.lab().clone(), Vec::new());
        let values_of = |wanted: &'static str| {
            pairs.iter().filter(move |(key, _)| key == wanted).map(|(_, value)| value.as_str())
        };
        // Which knobs exist depends on the data and the samplers, so those go first.
        for id in values_of("data") {
            match choose("data set", id, &lab.data_sets, |set| &set.id) {
                Ok(set) => self.use_data_set(set),
                Err(problem) => problems.push(problem),
            }
        }
        for text in values_of("table") {
            let name = values_of("name").next_back().unwrap_or(TYPED_DATA);
            match self.lab().roles.parse(text) {
                Ok(table) => self.use_table(name, table),
                Err(problem) => problems.push(format!("in its data, {problem}")),
            }
        }
        let mut specs: Vec<&str> = values_of("sampler").collect();
        if specs.len() > MOST_SAMPLERS {
            problems
                .push(format!("at most {MOST_SAMPLERS} samplers can race, not {}", specs.len()));
            specs.truncate(MOST_SAMPLERS);
        }
        let mut chosen = Vec::new();
        for spec in specs {
            match SamplerChoice::parse(self.lab(), spec) {
                Ok(sampler_and_knobs) => chosen.push(sampler_and_knobs),
                Err(problem) => problems.push(problem),
            }
        }
        if !chosen.is_empty() {
            self.samplers = chosen.iter().map(|(sampler, _)| sampler.clone()).collect();
        }

        let others = pairs
            .iter()
            .filter(|(key, _)| !["data", "table", "name", "sampler"].contains(&key.as_str()));
        problems.extend(others.filter_map(|(key, value)| self.set(key, value).err()));
        // A sampler's own values go last, to win over those given for all.
        for (sampler, (_, knobs)) in self.samplers.iter_mut().zip(chosen) {
            let assignments = knobs.into_iter();
            problems.extend(
                assignments.filter_map(|assignment| sampler.assign(&lab, assignment).err()),
            );
        }
        problems
    }

    /// Sets one part of the schedule, or one knob wherever it appears.
    pub fn set(&mut self, key: &str, text: &str) -> Result<(), String> {
        let count = |least, most| whole_number(key, text, least, most as u64).map(|n| n as usize);
        match key {
            "draws" => self.schedule.draws = count(1, MOST_DRAWS)?,
            "warmup" => self.schedule.warmup = count(0, MOST_DRAWS)?,
            _ if key == THIN_BY || key == self.thin_key() => {
                self.schedule.thin = whole_number("thin", text, 1, MOST_THIN as u64)? as usize
            }
            "chains" => self.schedule.chains = count(1, MOST_CHAINS)?,
            "seed" => self.schedule.seed = whole_number(key, text, 0, u64::MAX)?,
            "start" => self.schedule.start = parse_start(self.lab(), text)?,
            _ => {
                let knob = choose("knob", key, self.knobs(), |knob| &knob.id)?;
                self.set_knob(&knob, knob.parse(text)?);
            }
        }
        Ok(())
    }

    pub fn thin_key(&self) -> &'static str {
        if self.lab().knobs.iter().any(|knob| knob.id == "thin") { THIN_BY } else { "thin" }
    }

    /// The posterior's knobs, then those of the samplers that are racing.
    pub fn knobs(&self) -> Vec<Knob> {
        let mut knobs = self.posterior.knobs();
        for knob in self.samplers.iter().flat_map(|sampler| sampler.knobs(self.lab())) {
            if !knobs.contains(&knob) {
                knobs.push(knob);
            }
        }
        knobs
    }

    pub fn set_knob(&mut self, knob: &Knob, value: f64) {
        let lab = self.lab().clone();
        if self.posterior.knobs().contains(knob) {
            self.posterior.settings.set(knob, value);
        }
        for sampler in self.samplers.iter_mut().filter(|sampler| sampler.knobs(&lab).contains(knob))
        {
            sampler.settings.set(knob, value);
        }
    }

    /// The value of a knob in the posterior, or in the first sampler that has it.
    pub fn knob_value(&self, knob: &Knob) -> f64 {
        let owner = self.samplers.iter().find(|sampler| sampler.knobs(self.lab()).contains(knob));
        owner.map_or(&self.posterior.settings, |sampler| &sampler.settings).get(knob)
    }

    /// A start belongs to the data that it was chosen for, so it goes with them.
    pub fn use_data_set(&mut self, set: &DataSet) {
        self.posterior.set_data(Data::Bundled(set.id.to_string()));
        self.schedule.start.clear();
    }

    /// This experiment on other data, if they have the right columns.
    pub fn with_table(&self, name: &str, table: Table) -> Result<Self, String> {
        self.lab().roles.check(&table)?;
        let mut experiment = self.clone();
        experiment.use_table(name, table);
        Ok(experiment)
    }

    fn use_table(&mut self, name: &str, table: Table) {
        self.posterior.set_data(Data::Own { name: name.into(), table: table.into() });
        self.schedule.start.clear();
    }
}

impl SamplerChoice {
    /// The sampler that a spec names or builds, and the assignments to its knobs.
    fn parse<'a>(lab: &Lab, spec: &'a str) -> Result<(Self, Vec<&'a str>), String> {
        let (id, rest) = spec.split_once(':').unwrap_or((spec, ""));
        let mut sampler = Self::new(
            &choose("sampler", id, lab.samplers.iter().chain([&CUSTOM]), |recipe| &recipe.id)?.id,
        );
        let mut knobs: Vec<&str> =
            rest.split(':').filter(|assignment| !assignment.is_empty()).collect();
        if id == CUSTOM.id {
            let place = knobs.iter().position(|assignment| assignment.starts_with("steps="));
            let list = knobs
                .remove(place.ok_or("a custom sampler needs its steps, as custom:steps=A,B,…")?);
            for id in list["steps=".len()..].split(',') {
                sampler.built.push(
                    choose("step", id.trim(), &lab.engine.steps, |step| &step.id)?.id.to_string(),
                );
            }
            if sampler.built.len() > MOST_STEPS {
                return Err(format!(
                    "a sampler has at most {MOST_STEPS} steps, not {}",
                    sampler.built.len()
                ));
            }
        }
        Ok((sampler, knobs))
    }

    fn assign(&mut self, lab: &Lab, assignment: &str) -> Result<(), String> {
        if let Some(misfit) = &self.recipe(lab).misfit {
            return Err(misfit.trim_end_matches('.').into());
        }
        let blame = |problem| format!("in sampler {}, {problem}", self.id);
        let (key, text) = split_assignment(assignment).map_err(blame)?;
        let knob = choose("knob", &key, self.knobs(lab), |knob| &knob.id).map_err(blame)?;
        let value = knob.parse(&text).map_err(blame)?;
        self.settings.set(&knob, value);
        Ok(())
    }

    /// "marginal:beta=0:gamma=2".
    pub fn spec(&self, lab: &Lab) -> String {
        let stated = self.settings.stated(&self.knobs(lab));
        let values =
            stated.iter().map(|(knob, value)| format!(":{}={}", knob.id, knob.text(*value)));
        let steps = if self.built.is_empty() {
            String::new()
        } else {
            format!(":steps={}", self.built.join(","))
        };
        self.id.clone() + &steps + &values.collect::<String>()
    }
}

pub fn split_assignment(text: &str) -> Result<Pair, String> {
    let (key, value) =
        text.split_once('=').ok_or_else(|| format!("“{text}” should read NAME=VALUE"))?;
    Ok((key.trim().into(), value.trim().into()))
}

/// Takes 30000, 30,000 and 3e4 alike.
pub fn whole_number(key: &str, text: &str, least: u64, most: u64) -> Result<u64, String> {
    let is_grouped = text.trim().split(',').skip(1).all(|group| group.len() == 3);
    let digits = if is_grouped { text.trim().replace(',', "") } else { text.into() };
    let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..9e15).contains(value);
    let value =
        digits.parse().ok().or_else(|| Some(number::parse(&digits).filter(is_whole)? as u64));
    value.filter(|value| (least..=most).contains(value)).ok_or_else(|| {
        let (least, most) = (number::grouped(least), number::grouped(most));
        format!("{key} must be a whole number from {least} to {most}, not “{text}”")
    })
}

/// "log_sigma2:3.1,size:1.5".
fn parse_start(lab: &Lab, text: &str) -> Result<Vec<(String, f64)>, String> {
    let mut ids = Vec::new();
    for id in lab.engine.planes.iter().flat_map(|plane| &plane.coordinates) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    let coordinate = |part: &str| {
        let malformed = || format!("start should read NAME:NUMBER,NAME:NUMBER, not “{text}”");
        let (id, value) = part.split_once(':').ok_or_else(malformed)?;
        choose("start coordinate", id.trim(), &ids, |id| id)?;
        Ok((id.trim().into(), number::parse(value).ok_or_else(malformed)?))
    };
    text.split(',').filter(|part| !part.trim().is_empty()).map(coordinate).collect()
}

pub fn start_text(start: &[(String, f64)]) -> String {
    let parts = start.iter().map(|(id, value)| format!("{id}:{}", number::exact(*value)));
    parts.collect::<Vec<_>>().join(",")
}
