//! The models in `data/models/`.

use crate::language::source::Source;

pub struct Example {
    pub id: &'static str,
    pub name: &'static str,
    /// For its data.
    pub credit: &'static str,
    /// The id of the view that shows its point.
    pub opens_on: &'static str,
    model: &'static str,
    pub data: &'static str,
}

macro_rules! examples {
    ($($id:literal, $data:literal, $opens_on:literal, $name:literal, $credit:literal;)*) => {
        [$(Example {
            id: $id,
            name: $name,
            credit: $credit,
            opens_on: $opens_on,
            model: include_str!(concat!("../../../data/models/", $id, ".bug")),
            data: include_str!(concat!("../../../data/models/", $data)),
        }),*]
    };
}

/// The first opens when a link names none.
pub static EXAMPLES: [Example; 19] = examples! {
    "eight_schools", "eight_schools.json", "draws", "eight schools", "Rubin (1981)";
    "darwin", "darwin.json", "results", "Darwin’s maize", "Darwin (1876); Fisher (1935)";
    "rats", "rats.json", "draws", "rats", "Gelfand, Hills, Racine-Poon & Smith (1990)";
    "seeds", "seeds.json", "draws", "seeds", "Crowder (1978)";
    "pump", "pump.json", "draws", "pumps", "Gaver & O’Muircheartaigh (1987)";
    "coal", "coal.json", "results", "coal mines", "Jarrett (1979)";
    "eyes", "eyes.json", "draws", "eyes", "Bowmaker, Jacobs, Spiegelhalter & Mollon (1985)";
    "motorettes", "motorettes.json", "results", "motorettes", "Nelson & Hahn (1972)";
    "nile", "nile.json", "draws", "the Nile", "Cobb (1978)";
    "jaws", "jaws.json", "results", "jaws", "Elston & Grizzle (1962)";
    "cauchy", "cauchy.json", "draws", "a Cauchy sample", "Simulated";
    "stackloss", "stackloss.json", "draws", "stack loss, with t errors", "Brownlee (1960)";
    "vaso_probit", "vaso_probit.json", "draws", "vasoconstriction, probit", "Finney (1947)";
    "vaso_logit", "vaso_logit.json", "draws", "vasoconstriction, logit", "Finney (1947)";
    "bacteria", "bacteria.json", "draws", "bacteria, a probit mixed model", "Leach, of the Menzies School of Health Research; Venables & Ripley (2002)";
    "cancer", "cancer.json", "draws", "stomach cancer", "Tsutakawa, Shoop & Marienfeld (1985)";
    "occupancy", "occupancy.json", "draws", "site occupancy", "Simulated";
    "falls", "falls.csv", "results", "falls, by hospital", "Simulated";
    "falls_pooled", "falls.csv", "results", "falls, pooled", "Simulated";
};

impl Example {
    pub fn source(&self) -> Source {
        Source { model: self.model.into(), data: self.data.into(), ..Source::default() }
    }
}

/// The example whose model and data these are, unchanged.
pub fn of(source: &Source) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.model == source.model && example.data == source.data)
}

/// Whether an example has given way to a model of the user's own, which keeps under half of its relations.
pub fn is_replaced(old: &Source, new: &Source) -> bool {
    let Some(example) = EXAMPLES.iter().find(|example| example.model == old.model) else {
        return false;
    };
    let relations = example.model.lines().map(str::trim).filter(|line| line.contains(['~', '<']));
    2 * relations.clone().filter(|line| new.model.contains(line)).count() < relations.count()
}
