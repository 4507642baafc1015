//! The views under the cards, one tab each.

mod cells;
pub mod cloud;
mod convergence;
mod draws;
mod exhibit;
mod fit;
mod pictures;
mod sweep;
mod working_prior;

use super::controls::Select;
use crate::web::components::live::{each, live, part};
use crate::web::memo::memo;
use crate::{experiment::tab::Tab, web::session::Session};
use leptos::prelude::*;

#[component]
pub fn Tabs() -> impl IntoView {
    let session = expect_context::<Session>();
    let offered = memo(move || Tab::offered_for(&session.experiment.read()));
    let current = memo(move || session.view.read().tab);
    let lab = memo(move || session.experiment.read().lab());
    let button = move |tab: Tab| {
        let is_current = move || (current.get() == tab).to_string();
        view! { <button aria-pressed=live(is_current) on:click=move |_| session.edit(|page| page.view.tab = tab)>{tab.name()}</button> }
    };
    let quantities = memo(move || session.experiment.read().quantities());
    let show = move |index: usize| {
        session
            .edit(|page| page.view.quantity = Some(quantities.read_untracked()[index].id.clone()))
    };
    view! {
        <div class="views">
            <div class="bar">
                <nav class="tabs" aria-label="Views">{part(move || each(offered.get().into_iter().map(button)))}</nav>
                <div class="row">{part(move || (current.get() == Tab::Draws).then(|| view! { <draws::Switches /> }))}
                <Select
                    label="Show"
                    options=Signal::derive(move || quantities.get().into_iter().map(|own| (own.id, own.label)).collect())
                    value=Signal::derive(move || session.view.read().quantity_id(&session.experiment.read()))
                    on_pick=show
                /></div>
            </div>
            {part(move || match lab.with(|_| current.get()) {
                Tab::Draws => view! { <draws::Draws /> }.into_any(),
                Tab::Pictures(_) => view! { <pictures::Pictures /> }.into_any(),
                Tab::Exhibit(exhibit) => view! { <exhibit::ExhibitTab exhibit /> }.into_any(),
                Tab::Fit => view! { <fit::Fit /> }.into_any(),
                Tab::Convergence => view! { <convergence::Convergence /> }.into_any(),
                Tab::Cloud => view! { <cloud::Distances /> }.into_any(),
                Tab::Sweep => view! { <sweep::SweepTab /> }.into_any(),
                Tab::WorkingPrior => view! { <working_prior::WorkingPrior /> }.into_any(),
            })}
        </div>
    }
}
