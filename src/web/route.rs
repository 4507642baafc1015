//! The pages that are not a lab's workbench. See `docs/links.md`.

use crate::{experiment::link, lessons::students_copy};

#[derive(Clone, PartialEq)]
pub enum Route {
    Workbench,
    /// A model of the user's own is open, and has not yet compiled.
    Drafting,
    Labs,
    Lessons,
    /// With the id of a lesson.
    Recap(String),
    /// The whole of a link that holds a lesson, until that has been opened.
    SharedLesson(String),
    Mark,
    Figures,
    /// With the id of a term, or none.
    Glossary(String),
    /// With the link of the experiment to check against, less its `#/`, or none.
    Diagnose(String),
}

/// Each page's route and name.
pub const PAGES: [(&str, &str); 6] = [
    ("lessons", "Course"),
    ("labs", "Labs"),
    ("model", "Your model"),
    ("figures", "Papers"),
    ("diagnose", "Check draws"),
    ("glossary", "Glossary"),
];

impl Route {
    pub fn of(fragment: &str) -> Self {
        let path = fragment.trim_start_matches(['#', '/']);
        match path.split_once('/').unwrap_or((path, "")) {
            ("labs", _) => Self::Labs,
            ("lessons", "") => Self::Lessons,
            ("lessons", id) => Self::Recap(id.into()),
            _ if link::path(fragment) == students_copy::ROUTE => {
                Self::SharedLesson(fragment.into())
            }
            ("mark", _) => Self::Mark,
            ("figures", _) => Self::Figures,
            ("glossary", term) => Self::Glossary(term.into()),
            ("diagnose", link) => Self::Diagnose(link.into()),
            _ => Self::Workbench,
        }
    }

    pub fn name(&self) -> Option<&'static str> {
        let place = match self {
            Self::Workbench | Self::Drafting => return None,
            Self::Mark => return Some("Marking"),
            Self::Lessons | Self::Recap(_) | Self::SharedLesson(_) => 0,
            Self::Labs => 1,
            Self::Figures => 3,
            Self::Diagnose(_) => 4,
            Self::Glossary(_) => 5,
        };
        Some(PAGES[place].1)
    }
}

/// The page that checks draws against an experiment, from its whole address or just its fragment.
pub fn diagnose_link(experiment: &str) -> String {
    format!("#/diagnose/{}", experiment.rsplit("#/").next().unwrap_or_default().trim())
}
