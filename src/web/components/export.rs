//! Makes the files that the user takes away.

use super::controls::button;
use crate::{
    engine::Refusal,
    experiment::{link, saved::Saved},
    export::{
        coda::Coda,
        picture::{Picture, Stamp},
        summary::Format,
    },
    inference::report::Report,
    run::chains::Run,
    web::{
        browser::{Download, download, file_stem, raster, sleep},
        session::Session,
        worker::{
            Job, Priority,
            file_jobs::{Summarise, Tabulate},
        },
    },
};
use futures::FutureExt;
use leptos::{prelude::*, task::spawn_local};
use std::{sync::Arc, time::Duration};

fn save(
    session: Session,
    name: String,
    media_type: &'static str,
    bytes: impl Future<Output = Result<Vec<u8>, Refusal>> + 'static,
) {
    spawn_local(async move {
        let saved = bytes.await.map(|bytes| download(&name, media_type, &bytes));
        if !matches!(saved, Ok(Some(()))) {
            session.tell(
                "The file could not be saved.",
                &[&saved.err().map(|refusal| refusal.message).unwrap_or_default()],
            );
        }
    });
}

pub fn picture(session: Session, picture: Picture, as_png: bool) {
    let words = picture
        .title
        .split(|letter: char| !letter.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let (ending, media_type) = if as_png { ("png", "image/png") } else { ("svg", "image/svg+xml") };
    let name = format!("mixwell-{}.{ending}", Vec::from_iter(words).join("-").to_ascii_lowercase());
    let bytes = async move {
        let link = picture.link.clone();
        let svg = picture.run(Priority::Files).await?;
        match as_png {
            true => {
                Stamp { png: raster::png(&svg).await.unwrap_or_default(), link }
                    .run(Priority::Files)
                    .await
            }
            false => Ok(svg.into_bytes()),
        }
    };
    save(session, name, media_type, bytes);
}

/// In parts, so that a long run does not freeze the page.
pub fn draws(session: Session, run: Arc<Run>) {
    const PART: usize = 2_000;
    let write = async move {
        let file = Download::default();
        for first in (0..run.csv_rows()).step_by(PART) {
            let mut csv = Vec::new();
            run.write_csv(&mut csv, first..first + PART).ok()?;
            file.append(&csv);
            sleep(Duration::ZERO).await;
        }
        file.save(&run.file_name(), "text/csv").ok()
    };
    spawn_local(async move {
        if write.await.is_none() {
            session.tell("The draws could not be saved.", &[]);
        }
    });
}

pub fn coda(session: Session, run: &Run) {
    save(session, "mixwell-coda.zip".into(), "application/zip", Coda::of(run).run(Priority::Files));
}

pub fn report(session: Session, report: Report) {
    let name = format!("{}-report.html", file_stem(&report.name));
    let text = report.run(Priority::Files);
    save(session, name, "text/html", text.map(|text| text.map(String::into_bytes)));
}

pub fn experiment_name(saved: &Saved) -> String {
    format!("{}-experiment.json", link::path(&saved.link))
}

pub fn experiment(session: Session, saved: Saved) {
    let name = experiment_name(&saved);
    let text = saved.run(Priority::Files);
    save(session, name, "application/json", text.map(|text| text.map(String::into_bytes)));
}

/// `row` gives each row of the summary in turn, and then `None`.
pub fn summary_buttons(
    session: Session,
    stem: String,
    row: impl Fn(usize) -> Option<Summarise> + Send + Sync + 'static,
) -> Vec<AnyView> {
    let row: Arc<dyn Fn(usize) -> Option<Summarise> + Send + Sync> = Arc::new(row);
    let kinds = [
        ("Summary as CSV", Format::Csv, "csv", "text/csv"),
        ("Summary as LaTeX", Format::Latex, "tex", "application/x-tex"),
    ];
    let one = |(label, format, ending, media_type)| {
        let (row, name) = (row.clone(), format!("{stem}-summary.{ending}"));
        button(label, move || {
            let row = row.clone();
            let bytes = async move {
                let mut rows = Vec::new();
                while let Some(score) = row(rows.len()) {
                    rows.push(score.run(Priority::Files).await?);
                }
                Ok(Tabulate(rows, format).run(Priority::Files).await?.into_bytes())
            };
            save(session, name.clone(), media_type, bytes);
        })
    };
    kinds.map(one).into()
}
