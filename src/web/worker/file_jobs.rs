//! The jobs that only the second module has: the compiler of models, and the readers and writers of
//! files and lessons. Those are run at [`super::Priority::Files`].

use super::{Job, Kind, report};
use crate::{
    data::Variable,
    engine::{Refusal, analysis::Panel},
    experiment::saved::Saved,
    export::{
        coda::Coda,
        picture::{Picture, Stamp},
        summary::Format,
    },
    figures::diagnosis::Diagnosis,
    import::{
        Dialect, File,
        draws::{Layout, Opened},
        preview::{Import, Preview},
    },
    inference,
    labs::{
        self,
        own::{
            Made,
            files::{self, Received},
        },
    },
    language::{
        description::Description,
        fault::{Fault, Part},
        source::Source,
    },
    lessons,
    lessons::{
        Document, hand_in, marking::Pile, marks::Marks, own::Handout, students_copy, work::Work,
    },
    math::marginal::Marginal,
    report::{quantity::Report, summary::Scores},
};
use serde::{Deserialize, Serialize};

macro_rules! file_jobs {
    ($($job_type:ty => $output:ty: |$job:ident| $work:expr;)*) => {
        pub const KINDS: &[Kind] = &[$(Kind::of::<$job_type>()),*];
        $(impl Job for $job_type {
            type Output = $output;

            fn work(self) -> Result<$output, Refusal> {
                let $job = self;
                $work.map_err(|message: String| message.into())
            }
        })*
    };
}

file_jobs! {
    Import => Preview: |job| job.read(&report);
    OpenDraws => Opened: |job| Ok(Opened::read(&job.0, &job.1, &job.2, &report));
    Misses => bool: |job| Ok(job.0.scores().check.is_some_and(|check| check.verdict.is_miss()));
    OpenSaved => Saved: |job| Saved::read(&job.0.bytes);
    OpenLesson => lessons::own::Opened: |job| job.open();
    HandOut => Handout: |job| Handout::of(&job.0);
    OpenModelFiles => Received: |job| files::receive(job.0, &job.1, job.2);
    Compile => Result<Description, Fault>: |job| Ok(job.describe());

    HandIn => String: |job| Ok(hand_in::write(&job.0));
    ReadPile => Pile: |job| Ok(Pile::read(&job.0));
    Tally => Marks: |job| Ok(job.0.marks(&job.1));
    Document => String: |job| job.html();
    Diagnosis => (Report, Vec<Panel>): |job| Ok(job.make());
    Saved => String: |job| Ok(job.write());
    Summarise => Vec<u8>: |job| Ok(job.work_out());
    Tabulate => String: |job| Ok(job.write());
    Coda => Vec<u8>: |job| job.zipped().map_err(|error| error.to_string());
    inference::report::Report => String: |job| Ok(job.html());
    Picture => String: |job| Ok(job.svg());
    Stamp => Vec<u8>: |job| job.apply().ok_or_else(|| "The browser made no PNG.".into());
}

#[derive(Serialize, Deserialize)]
pub struct OpenDraws(pub std::sync::Arc<Vec<File>>, pub Dialect, pub Layout);

#[derive(Serialize, Deserialize)]
pub struct OpenSaved(pub File);

#[derive(Serialize, Deserialize)]
pub struct OpenLesson(pub LessonSource, pub Work);

#[derive(Serialize, Deserialize)]
pub enum LessonSource {
    File(File),
    Link(String),
}

impl OpenLesson {
    fn open(self) -> Result<lessons::own::Opened, String> {
        let Self(source, work) = self;
        match source {
            LessonSource::File(file) => lessons::own::open(&file.bytes, &work),
            LessonSource::Link(link) => lessons::own::open(&students_copy::unpack(&link)?, &work),
        }
    }
}

/// With the text of a lesson.
#[derive(Serialize, Deserialize)]
pub struct HandOut(pub String);

#[derive(Serialize, Deserialize)]
pub struct OpenModelFiles(pub Source, pub Vec<File>, pub Part);

#[derive(Serialize, Deserialize)]
pub struct Compile(pub Source);

impl Compile {
    fn describe(self) -> Result<Description, Fault> {
        let Self(source) = self;
        let Made { lab, typed } = Made::compile(source)?;
        labs::recent::keep(&lab);
        Ok(typed.description.clone())
    }
}

#[derive(Serialize, Deserialize)]
pub struct HandIn(pub Work);

#[derive(Serialize, Deserialize)]
pub struct ReadPile(pub std::sync::Arc<Vec<File>>);

/// With the outcome of each of its attempts.
#[derive(Serialize, Deserialize)]
pub struct Tally(pub Pile, pub Vec<Result<(), String>>);

/// One row of a summary. It comes back encoded, since the page only passes it on to [`Tabulate`].
#[derive(Serialize, Deserialize)]
pub struct Summarise {
    pub sampler: String,
    pub variable: Variable,
    pub warmup: usize,
    pub exact: Option<Marginal>,
}

/// Whether the draws miss their target.
#[derive(Serialize, Deserialize)]
pub struct Misses(pub Summarise);

impl Summarise {
    fn scores(&self) -> Scores {
        Scores::of(&self.sampler, &self.variable, self.warmup, self.exact.as_ref())
    }

    fn work_out(&self) -> Vec<u8> {
        super::encode(&self.scores())
    }
}

#[derive(Serialize, Deserialize)]
pub struct Tabulate(pub Vec<Vec<u8>>, pub Format);

impl Tabulate {
    fn write(&self) -> String {
        self.1.write(&Vec::from_iter(self.0.iter().map(|row| super::decode(row))))
    }
}
