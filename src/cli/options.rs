//! The flags that describe an experiment.

use super::{
    Failure,
    model::{ModelFlags, Target},
    reading,
    reading::DialectFlags,
};
use crate::{
    data::Table,
    engine::{Knob, Lab},
    experiment::saved::Saved,
    experiment::{
        Data, Experiment,
        edit::{Pair, THIN_BY, split_assignment},
        link::{self, Page, without_large_data},
    },
    import::{Note, preview::Import, roles::Columns},
    labs,
};
use clap::Args;
use std::{num::NonZero, path::Path, sync::Arc};

#[derive(Args)]
pub struct Options {
    /// A lab's name, a model in the BUGS language, a link from the page (in quotes), or a saved experiment. Flags override it
    #[arg(value_name = "LAB|MODEL.bug|LINK|FILE.json")]
    target: String,
    /// A bundled data set, or a file
    #[arg(long, value_name = "NAME|FILE")]
    data: Option<String>,
    /// The file's columns, in the lab's order of roles, or as ROLE=COLUMN
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', requires = "data")]
    columns: Vec<String>,
    /// Set a knob of the lab, or of every sampler that has it
    #[arg(long, value_name = "KNOB=VALUE", value_parser = split_assignment)]
    set: Vec<Pair>,
    /// A sampler to run, or custom:steps=A,B,…; repeat it for a race [default: the lab's line-up]
    #[arg(long, value_name = "ID[:KNOB=VALUE]…")]
    sampler: Vec<String>,
    /// Kept draws in each chain [default: 2500]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    draws: Option<String>,
    /// Iterations dropped from the start of each chain [default: 200]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    warmup: Option<String>,
    /// Keep one sweep in N after warm-up; --draws counts those kept [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    thin: Option<String>,
    /// Chains, from dispersed starts [default: 4]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    chains: Option<String>,
    /// The same seed gives the same draws [default: 12]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Where the first chain starts
    #[arg(long, value_name = "NAME:VALUE,…")]
    start: Option<String>,
    /// Threads to use; the results do not depend on it [default: one a core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<u8>>,
    /// Print JSON instead of a table
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    dialect: DialectFlags,
    #[command(flatten)]
    model: ModelFlags,
}

impl Options {
    pub fn page(&self) -> Result<Page, Failure> {
        let mut data = self.data.as_deref();
        let mut page = match (Target::find(&self.target)?, self.model.first_given()) {
            (Some(_), _) if !self.columns.is_empty() => {
                return Err(String::from("a model takes a table's columns by their names, so it has no use for --columns").into());
            }
            // A model's data are among the texts that its lab is made from.
            (Some(model), _) => model.open(data.take(), &self.model, &self.dialect.given())?,
            (None, Some(flag)) => {
                return Err(format!("{flag} goes only with a model of your own").into());
            }
            (None, None) => open_target(&self.target, data)?,
        };
        let lab = &page.experiment.lab().clone();
        let mut pairs = self.set.clone();
        match data {
            Some(name) if is_file(lab, name) => {
                page.experiment.posterior.set_data(self.read_file(lab, name)?);
                let is_set = |knob: &Knob| self.set.iter().any(|(key, _)| *key == knob.id);
                let changes = page.experiment.posterior.assume_less(&is_set);
                reading::tell(&Vec::from_iter(changes.into_iter().map(Note::remark)));
            }
            Some(name) if !self.columns.is_empty() => {
                return Err(format!("--columns picks from a file, and “{name}” is not one").into());
            }
            Some(name) => pairs.push(("data".into(), name.into())),
            None => {}
        }
        pairs.extend(self.sampler.iter().map(|spec| ("sampler".into(), spec.clone())));
        let schedule = [
            ("draws", &self.draws),
            ("warmup", &self.warmup),
            (THIN_BY, &self.thin),
            ("chains", &self.chains),
            ("seed", &self.seed),
            ("start", &self.start),
        ];
        pairs.extend(
            schedule.into_iter().filter_map(|(key, value)| Some((key.into(), value.clone()?))),
        );
        match [page.apply(pairs), page.fit_to_model()].concat()[..] {
            [] => Ok(page),
            ref problems => Err(problems.join("; ").into()),
        }
    }

    pub fn thread_pool(&self) -> Result<rayon::ThreadPool, Failure> {
        let threads = self.threads.map_or(0, |threads| threads.get().into());
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|error| Failure::Run(format!("cannot start threads: {error}")))
    }

    /// The first flag given that would change the posterior or the samplers.
    pub fn reshaping_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--data", self.data.is_some()),
            ("--set", !self.set.is_empty()),
            ("--sampler", !self.sampler.is_empty()),
        ];
        flags.into_iter().find(|&(_, is_given)| is_given).map(|(flag, _)| flag)
    }

    pub fn gives_draws(&self) -> bool {
        self.draws.is_some()
    }

    fn read_file(&self, lab: &Lab, path: &str) -> Result<Data, String> {
        if !lab.roles.takes_data() {
            return Err(format!("{} takes no data", lab.id));
        }
        let import = Import {
            file: reading::open(path)?.into(),
            dialect: self.dialect.given(),
            roles: lab.roles.clone(),
            columns: if self.columns.is_empty() {
                Columns::Evident
            } else {
                Columns::Named(self.columns.clone())
            },
        };
        let blame = |problem| format!("{path}: {problem}");
        let preview = reading::with_progress(|progress| import.read(progress)).map_err(blame)?;
        reading::tell(&preview.notes);
        let table: Arc<Table> = preview.table.map_err(blame)?.into();
        lab.roles.check(&table).map_err(blame)?;
        let name = Path::new(path).file_name().map_or(path.into(), |name| name.to_string_lossy());
        Ok(Data::Own { name: name.into(), table })
    }
}

/// A lab's name, a link or a saved experiment. With other `data` to come, a link need not hold its own.
pub fn open_target(target: &str, data: Option<&str>) -> Result<Page, String> {
    let (page, problems) = if target.contains(['#', '?']) && !Path::new(target).is_file() {
        Page::from_link(&data.map_or(target.into(), |_| without_large_data(target)))
    } else if target.to_lowercase().ends_with(".json") {
        Saved::read(&reading::open(target)?.bytes)
            .map_err(|problem| format!("{target}: {problem}"))?
            .page()
    } else {
        (Page::new(Experiment::new(&labs::find(target)?)), Vec::new())
    };
    if problems.is_empty() {
        Ok(page)
    } else {
        Err(format!("the {}", link::refusal(target, &problems)))
    }
}

/// A bundled name wins; anything that exists, or looks like a path, is a file.
fn is_file(lab: &Lab, name: &str) -> bool {
    !lab.data_sets.iter().any(|set| set.id == name)
        && (name.contains(['.', '/', '\\']) || Path::new(name).exists())
}
