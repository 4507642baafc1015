//! Lessons on their way in, from files or a link, and what the user is told of them.

use super::Opener;
use crate::{
    import::File,
    lessons::own::Opened,
    web::{
        route::Route,
        session::Notice,
        worker::{
            Job, Priority,
            file_jobs::{LessonSource, OpenLesson},
        },
    },
};
use leptos::prelude::*;

impl Opener {
    /// All join the course, and the first is shown.
    pub(super) async fn open_lessons(self, files: Vec<File>) -> Result<(), String> {
        let (mut opened, mut refusals, are_several) = (Vec::new(), Vec::new(), files.len() > 1);
        for file in files {
            let named = format!("{}: ", file.name);
            match self.take_in(LessonSource::File(file)).await {
                Ok(lesson) => {
                    opened.push((if are_several { named } else { String::new() }, lesson))
                }
                Err(problem) => refusals.push(named + &problem),
            }
        }
        // A later file may have replaced an earlier one.
        let is_kept =
            |lesson: &&Opened| self.notebook.work.read_untracked().texts.contains_key(&lesson.key);
        let first = opened.iter().map(|(_, lesson)| lesson).find(is_kept);
        self.session.go(&first.ok_or_else(|| refusals.join(" "))?.link);
        self.session.notice.set(notice(&opened, refusals));
        Ok(())
    }

    pub(super) async fn open_shared_lesson(self, route: Route) {
        let Route::SharedLesson(link) = route else { return };
        match self.take_in(LessonSource::Link(link)).await {
            Ok(lesson) => {
                self.session.redirect(&lesson.link);
                self.session.notice.set(notice(&[(String::new(), lesson)], Vec::new()));
            }
            Err(problem) => {
                self.session.tell("The lesson in this link could not be opened.", &[&problem])
            }
        }
    }

    async fn take_in(self, source: LessonSource) -> Result<Opened, String> {
        let job = OpenLesson(source, self.notebook.work.get_untracked());
        let opened = job.run(Priority::Files).await.map_err(|refusal| refusal.message)?;
        self.notebook.edit(|work| work.take_in(&opened));
        Ok(opened)
    }
}

/// Each lesson comes with what to put before its remarks.
fn notice(opened: &[(String, Opened)], refusals: Vec<String>) -> Option<Notice> {
    let any = |holds: fn(&Opened) -> bool| opened.iter().any(|(_, lesson)| holds(lesson));
    let sentences = [
        (!refusals.is_empty(), "Not every file could be opened."),
        (
            any(|lesson| lesson.lost.is_some()),
            "This is another copy of a lesson that you had begun. The answers that still apply are kept, and any others return with their own copy.",
        ),
        (any(|lesson| !lesson.mistakes.is_empty()), "The lesson opened, but it has mistakes."),
    ];
    let headline =
        Vec::from_iter(sentences.into_iter().filter_map(|(holds, words)| holds.then_some(words)))
            .join(" ");
    let remarks = opened.iter().flat_map(|(name, lesson)| {
        lesson
            .lost
            .iter()
            .flatten()
            .chain(&lesson.mistakes)
            .map(move |remark| format!("{name}{remark}"))
    });
    let details = refusals.into_iter().chain(remarks).collect();
    (!headline.is_empty()).then_some(Notice { headline, details })
}
