//! The last column of the race: autocorrelations, effective draws, and draws against the truth.

use super::Layout;
use crate::{
    diagnostics::{Measured, doubt::Doubt},
    experiment::tab::Tab,
    figures::{Drawn, Named, distribution, mixing},
    plot::{figure::Ink, number::compact},
    report::{preview::Preview, ranking::ess_text, results::Card},
    web::{
        browser::theme::accent,
        components::{
            plot::{Plot, drawn, is_unwanted, panel},
            views::cloud::Distances,
        },
        compute::Computed,
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Comparison() -> impl IntoView {
    let (session, computed, layout) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Layout>());
    let is_cloud = move || session.view.read().tab == Tab::Cloud;
    let is_uneven = move || session.experiment.read().has_uneven_costs();
    let draws = move || {
        let autocorrelations = drawn(move || {
            let (preview, results, cards) =
                (computed.preview.get()?, computed.results.get(), layout.cards.get());
            let is_behind = results
                .as_ref()
                .is_none_or(|results| results.experiment != preview.request.experiment);
            let first = is_behind.then(|| first_autocorrelations(&preview, &cards)).flatten();
            first.or_else(|| Some(mixing::autocorrelations(&*results?, &cards)))
        });
        let densities = drawn(move || computed.with(distribution::densities));
        let title = Memo::new(move |_| {
            match computed
                .with(|results| results.marginal().map(|marginal| marginal.long_run.is_some()))
            {
                Some(None) => "Draws as a histogram",
                Some(Some(true)) => "Draws against a long run",
                _ => "Draws against the exact posterior",
            }
        });
        view! {
            {panel("Autocorrelation", view! { <Plot figure=autocorrelations /> })}
            <Show when=move || !layout.is_phone.get() || !layout.parts.get().is_whole>
                <Show when=move || layout.parts.get().is_whole || is_uneven()><Worth /></Show>
                <Show when=is_uneven><Worth is_timed=true /></Show>
                <Show when=layout.has(|parts| parts.is_whole)><Footnote /></Show>
                {move || panel(title.get(), view! { <Plot figure=densities /> })}
            </Show>
        }
    };
    view! { <div class="comparison"><Show when=is_cloud fallback=draws><Distances /></Show></div> }
}

#[component]
fn Footnote() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    move || {
        let lab = session.lab.get();
        let footnote = lab.footnote.as_ref()?;
        let holds = computed.with(|results| results.are_tied(footnote.tied)).unwrap_or(false);
        Some(
            view! { <p class="footnote">{holds.then_some(footnote.text)} " " <a href=footnote.link>{footnote.link_text}</a></p> },
        )
    }
}

/// From the previews' short runs, if every sampler that can run has one.
fn first_autocorrelations(preview: &Preview, cards: &[usize]) -> Option<Drawn> {
    let experiment = &preview.request.experiment;
    let profiles = cards
        .iter()
        .filter_map(|&index| Some((index, preview.profiles.get(index)?.as_ref().ok()?)));
    let named = Vec::from_iter(profiles.map(|(index, profile)| {
        (experiment.short_name(index), experiment.series()[index], profile)
    }));
    let curves = named.iter().map(|(name, series, profile)| {
        Some((
            Named { name, series: *series, theory: &profile.theory },
            profile.autocorrelations.as_deref()?,
        ))
    });
    mixing::of_curves(&curves.collect::<Option<Vec<_>>>()?, &preview.quantity().ok()?.label).map(Ok)
}

/// A bar for each sampler, with its 95 % margin: of its effective draws in 1,000, or else in a second.
#[component]
fn Worth(#[prop(optional)] is_timed: bool) -> impl IntoView {
    let title = if is_timed { "What a second is worth" } else { "What 1,000 draws are worth" };
    let computed = expect_context::<Computed>();
    let bars = move || {
        let results = computed.results.get()?;
        let worth = Vec::from_iter(results.cards.iter().enumerate().filter_map(|(index, card)| {
            let ess = card.report.as_ref()?.ess_per_thousand().ok()?;
            let timed = || Some(ess.scaled(1e-3).times((*computed.speeds.read().get(index)?)?));
            Some((card, if is_timed { timed() } else { Some(ess) }))
        }));
        let longest = worth
            .iter()
            .filter_map(|(_, ess)| ess.map(|ess| ess.value + ess.margin()))
            .fold(1e-9, f64::max);
        let bar = |(card, ess): (&Card, Option<Measured>)| {
            let [value, margin] =
                ess.map_or([0.0; 2], |ess| [ess.value, ess.margin().min(ess.value)]);
            let style = format!(
                "{}; --value: {}; --margin: {}",
                accent(Ink::Series(card.series)),
                value / longest,
                margin / longest
            );
            let figure = match ess {
                None => "…".into(),
                _ if is_timed => compact(value),
                _ => ess_text(value),
            };
            let figure = match ess.and(card.doubt()) {
                Some(doubt @ Doubt::OffTarget) => doubt.text().into(),
                doubt => format!("{}{figure}", doubt.map_or("", Doubt::mark)),
            };
            let is_off_target = card.is_off_target();
            view! { <li style=style class:off-target=is_off_target><b>{card.name.clone()}</b><span class="bar-of-worth"><i></i></span>{figure}</li> }
        };
        Some(worth.into_iter().map(bar).collect_view())
    };
    let more = move || match is_timed {
        true => Some("Each is timed on this device, after warm-up.".into()),
        false => computed.with(|results| results.ranking().sentence()).flatten(),
    };
    view! {
        <section class="panel worth explained" aria-label=title tabindex="0" hidden=is_unwanted(title)>
            <h2>{title}</h2>
            <ul>{bars}</ul>
            <p role="tooltip">
                "The effective sample size: as many independent draws would estimate as well. The whisker is a 95 % margin. "
                <span class:ranking=!is_timed>{more}</span>
            </p>
        </section>
    }
}
