//! The file that a student hands in. `docs/teaching.md` gives the format.

use super::work::{Answers, Solution, Work};
use serde::{Deserialize, Serialize};

pub const FORMAT: &str = "mixwell-hand-in";
const LATEST_VERSION: u64 = 2;

#[derive(Deserialize)]
struct Stamp {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
struct Contents {
    format: String,
    version: u64,
    name: String,
    lessons: Vec<Lesson>,
}

#[derive(Serialize, Deserialize)]
struct Lesson {
    id: String,
    stops: Vec<Stop>,
    /// Of a lesson that came from a file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    /// The id of a later copy of it, from version 2.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    replaced_by: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Stop {
    stop: usize,
    prediction: Option<usize>,
    /// Those after the first, from version 2.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    more_predictions: Vec<usize>,
    reasoning: String,
    tasks: Vec<Task>,
}

#[derive(Serialize, Deserialize)]
struct Task {
    task: usize,
    link: String,
    shown: bool,
}

pub fn write(work: &Work) -> String {
    let task = |(&task, solution): (&usize, &Solution)| Task {
        task,
        link: solution.link.clone(),
        shown: solution.was_shown,
    };
    let stop = |(&stop, answers): (&usize, &Answers)| Stop {
        stop,
        prediction: answers.predictions.first().copied(),
        more_predictions: answers.predictions.iter().skip(1).copied().collect(),
        reasoning: answers.reasoning.clone(),
        tasks: answers.tasks.iter().map(task).collect(),
    };
    let lessons = work.lessons.iter().map(|(id, stops)| Lesson {
        id: id.clone(),
        stops: stops.iter().map(stop).collect(),
        text: work.texts.get(id).cloned(),
        replaced_by: work.replaced.get(id).cloned(),
    });
    let file = Contents {
        format: FORMAT.into(),
        version: work.version(),
        name: work.name.clone(),
        lessons: lessons.collect(),
    };
    serde_json::to_string_pretty(&file).expect("it is plain data") + "\n"
}

pub fn parse(text: &str) -> Result<Work, String> {
    let damaged = |error| format!("it is damaged, or is not a file from “Hand in” ({error})");
    match serde_json::from_str(text).map_err(damaged)? {
        Stamp { format, .. } if format != FORMAT => {
            return Err("it is not a file from “Hand in”".into());
        }
        Stamp { version: 1..=LATEST_VERSION, .. } => {}
        Stamp { version, .. } => {
            return Err(format!("it is of version {version}, which needs a newer Mixwell"));
        }
    }
    let Contents { name, lessons, .. } = serde_json::from_str(text).map_err(damaged)?;
    let task = |Task { task, link, shown }| (task, Solution { link, was_shown: shown });
    let stop = |Stop { stop, prediction, more_predictions, reasoning, tasks }| {
        let predictions = prediction.into_iter().chain(more_predictions).collect();
        (stop, Answers { predictions, reasoning, tasks: tasks.into_iter().map(task).collect() })
    };
    let mut work = Work { name, ..Work::default() };
    for Lesson { id, stops, text, replaced_by } in lessons {
        // The key comes from the text itself, so that an edited copy does not pass for the original.
        let key = text.as_deref().map_or(id, Work::key_of);
        work.texts.extend(text.map(|text| (key.clone(), text)));
        work.replaced.extend(replaced_by.map(|later| (key.clone(), later)));
        work.lessons.insert(key, stops.into_iter().map(stop).collect());
    }
    Ok(work)
}
