//! The last column of the race: autocorrelations, effective draws, and draws against the truth.

use super::Layout;
use crate::{
    diagnostics::Measured,
    experiment::tab::Tab,
    figures::{Drawn, Named, distribution, mixing},
    plot::{
        figure::{Ink, Series},
        number::{fixed, significant},
    },
    report::results::Results,
    web::{
        browser::theme::accent,
        components::{
            plot::{Plot, drawn, is_unwanted, panel},
            views::cloud::Distances,
        },
        compute::{Computed, Preview},
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Comparison() -> impl IntoView {
    let (session, computed, layout) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Layout>());
    let is_cloud = move || session.view.read().tab == Tab::Cloud;
    let draws = move || {
        let autocorrelations = drawn(move || {
            let (preview, results, cards) =
                (computed.preview.get()?, computed.results.get(), layout.cards.get());
            let is_behind =
                results.as_ref().is_none_or(|own| own.experiment != preview.request.experiment);
            let first = is_behind.then(|| first_autocorrelations(&preview, &cards)).flatten();
            first.or_else(|| Some(mixing::autocorrelations(&*results?, &cards)))
        });
        let densities = drawn(move || computed.with(distribution::densities));
        let title =
            Memo::new(move |_| match computed.with(|results| results.marginal().is_some()) {
                Some(false) => "Draws as a histogram",
                _ => "Draws against the exact posterior",
            });
        view! {
            {panel("Autocorrelation", view! { <Plot figure=autocorrelations /> })}
            <Show when=move || !layout.is_phone.get() || !layout.parts.get().is_whole>
                <Show when=layout.has(|parts| parts.is_whole)><Worth /></Show>
                {move || panel(title.get(), view! { <Plot figure=densities /> })}
            </Show>
        }
    };
    view! { <div class="comparison"><Show when=is_cloud fallback=draws><Distances /></Show></div> }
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
    mixing::of_curves(&curves.collect::<Option<Vec<_>>>()?, &preview.quantity()?.label).map(Ok)
}

/// A bar for each sampler, with its 95 % margin.
#[component]
fn Worth() -> impl IntoView {
    const TITLE: &str = "What 1,000 draws are worth";
    let computed = expect_context::<Computed>();
    let bars = move || {
        let worth = computed.with(|results| {
            Vec::from_iter(results.reports().filter_map(|(card, report)| {
                Some((card.name.clone(), card.series, report.ess_per_thousand().ok()?))
            }))
        })?;
        let longest = worth.iter().map(|(.., ess)| ess.value + ess.margin()).fold(0.0, f64::max);
        let bar = |(name, series, ess): (String, Series, Measured)| {
            let style = format!(
                "{}; --value: {}; --margin: {}",
                accent(Ink::Series(series)),
                ess.value / longest,
                ess.margin().min(ess.value) / longest
            );
            let text =
                if ess.value < 10.0 { significant(ess.value, 2) } else { fixed(ess.value, 0) };
            view! { <li style=style><b>{name}</b><span class="bar-of-worth"><i></i></span>{text}</li> }
        };
        Some(worth.into_iter().map(bar).collect_view())
    };
    view! {
        <section class="panel worth explained" aria-label=TITLE tabindex="0" hidden=is_unwanted(TITLE)>
            <h2>{TITLE}</h2>
            <ul>{bars}</ul>
            <p role="tooltip">
                "Their effective sample size: as many independent draws would estimate as well. The whisker is a 95 % margin. "
                <span class="ranking">{move || computed.with(Results::ranking).flatten()}</span>
            </p>
        </section>
    }
}
