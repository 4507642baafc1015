//! Play, pause, step and speed.

use crate::{
    plot::number::{grouped, plain},
    web::player::{Player, SPEEDS},
};
use leptos::prelude::*;

#[component]
pub fn Transport() -> impl IntoView {
    let player = expect_context::<Player>();
    let speed_text = move || match SPEEDS[player.speed.get()] {
        f64::INFINITY => "flat out".into(),
        speed => format!("{} steps a second", plain(speed)),
    };
    let counter = move || {
        let [now, all] = [player.current.get().0 + 1, player.iterations.get()]
            .map(|count| grouped(count as u64));
        format!("iteration {now} of {all}")
    };
    let set_speed = move |event| {
        event_target_value(&event).parse().into_iter().for_each(|speed| player.speed.set(speed))
    };
    view! {
        <div class="transport" role="group" aria-label="Playback" data-moving=move || player.is_moving.get().to_string()>
            <button title="Restart (R)" aria-label="Restart" on:click=move |_| player.restart()>"↺ Restart"</button>
            <button title="Step back (←)" aria-label="Step back" on:click=move |_| player.step_back()>"‹ Back"</button>
            <button class="primary" title="Play or pause (space)" on:click=move |_| player.toggle()>
                {move || if player.is_playing.get() { "Pause" } else { "Play" }}
            </button>
            <button title="Step (→)" aria-label="Step" on:click=move |_| player.step()>"Step ›"</button>
            <div class="speed" title=move || format!("{} (− and +)", speed_text())>
                <span>"step by step"</span>
                <div class="slider" style=move || format!("--filled: {}", player.speed.get() as f64 / (SPEEDS.len() - 1) as f64)>
                    <input type="range" min="0" max=(SPEEDS.len() - 1).to_string() aria-label="Speed" aria-valuetext=speed_text prop:value=move || player.speed.get().to_string() on:input=set_speed />
                </div>
                <span>"flat out"</span>
            </div>
            <span class="counter">{counter}</span>
        </div>
    }
}
