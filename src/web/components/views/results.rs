//! The Results view of a user's model, and what can be done with its run.

use crate::{
    experiment::{MOST_DRAWS, tab::Tab},
    export::coda::lines_of_r,
    inference::report::Report,
    plot::number::grouped,
    web::{
        components::{
            controls::{dialog, menu},
            export,
            share::snippet,
            sheet::{self, still},
            waiting::after_sampling,
        },
        compute::Computed,
        draft::Draft,
        inference::Inference,
        session::Session,
    },
};
use leptos::prelude::*;

pub fn results() -> AnyView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let Inference { sheet, checks, is_outdated } = expect_context();
    let inquiry = Signal::derive(move || session.view.read().inquiry.clone());
    let inquire = Callback::new(move |inquiry| session.edit(|page| page.view.inquiry = inquiry));
    let is_checking = Signal::derive(move || {
        checks.task.is_pending.get() || computed.lead.read().is_none() && is_outdated.get()
    });
    // No sampler could be built.
    let refusal = move || {
        let refusal = computed.with_card(0, |card| card.run.clone().err())?;
        let message = refusal.filter(|_| computed.lead.read().is_none())?.message;
        Some(view! { <p class="refusal" role="alert">{message}</p> })
    };
    view! {
        {refusal}
        {sheet::sheet(sheet, inquiry, inquire, is_outdated, still(checks.current.into(), is_checking))}
        {after_sampling(vec![sheet.task, checks.task], "Checking the fit…")}
    }
    .into_any()
}

/// The verdict, in place of a lab's headline and story.
pub fn heading() -> AnyView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let Inference { sheet, is_outdated, .. } = expect_context();
    let waiting = move || match (is_outdated.get(), computed.lead.read().is_some()) {
        (true, false) => "Sampling…",
        (true, true) => "Summing up…",
        (false, _) => "No results",
    };
    let has_race = move || {
        session.experiment.read().samplers.len() > 1
            && session.shows("tabs")
            && sheet.current.read().is_some()
    };
    view! {
        <h1 class:outdated=is_outdated>{sheet::headline(sheet, waiting)}</h1>
        <p class="story grounds" class:outdated=is_outdated>
            {move || sheet::grounds(sheet)} " "
            <button class="link" hidden=move || !has_race() on:click=move |_| session.edit(|page| page.view.tab = Tab::Draws)>"See the race"</button>
        </p>
    }
    .into_any()
}

pub fn actions() -> AnyView {
    let (session, computed, draft) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Draft>());
    let inference = expect_context::<Inference>();
    let longer = move || (2 * session.experiment.read().schedule.draws).min(MOST_DRAWS);
    let lengthen = move |_| {
        let mut experiment = session.experiment.get_untracked();
        experiment.schedule.draws = untrack(longer);
        match untrack(|| computed.check_memory(&experiment.schedule)) {
            Ok(()) => session.edit(|page| page.experiment = experiment),
            Err(why) => session.tell(
                "It cannot run longer as it is.",
                &[&why, "Thinning, under Set up, keeps fewer draws of a longer run."],
            ),
        }
    };
    let coda_chains = RwSignal::new(None);
    let save = move |choice: usize| {
        let lead = computed.lead.get_untracked().filter(|lead| lead.run.overflow().is_none());
        match (choice, lead, untrack(|| report(session, draft, inference))) {
            (0, _, Some(report)) => export::report(session, report),
            (1, Some(lead), _) => export::draws(session, lead.run.clone()),
            (2, Some(lead), _) => {
                export::coda(session, &lead.run);
                coda_chains.set(Some(lead.run.chains.len()));
            }
            _ => session
                .tell("There is nothing to save yet.", &["Wait for the results and their checks."]),
        }
    };
    let reading = move || {
        let chains = coda_chains.get()?;
        let body = view! { <p>"Unpack the zip file. In that folder, R reads the draws like this."</p>{snippet("R", move || lines_of_r(chains))} };
        Some(dialog(
            "Draws as CODA".into(),
            body.into_any(),
            Callback::new(move |()| coda_chains.set(None)),
        ))
    };
    let files = ["Report, as HTML", "Draws, as CSV", "Draws, as CODA"].map(String::from).into();
    view! {
        <div class="row actions">
            <button title=move || format!("Go on to {} draws a chain", grouped(longer() as u64)) on:click=lengthen>"Run longer"</button>
            {menu("Save", files, save)}
            {reading}
        </div>
    }
    .into_any()
}

/// `None` until all of it is of the present experiment.
fn report(
    session: Session,
    draft: Draft,
    Inference { sheet, checks, is_outdated }: Inference,
) -> Option<Report> {
    let is_current = !is_outdated.get() && !checks.task.is_pending.get();
    Some(Report {
        name: draft.name(),
        posterior: session.experiment.read().posterior.clone(),
        link: session.shown_link(),
        sheet: sheet.with(Clone::clone).filter(|_| is_current)?,
        checks: checks.with(|findings| findings.panels.clone()).unwrap_or_default(),
    })
}
