//! Shows a figure: a canvas for what stays, another for what moves, and values on hover.

use super::{controls::button, export};
use crate::{
    export::picture::Picture,
    figures::Drawn,
    plot::{
        Point,
        figure::{Figure, Mark},
        layout::Frame,
        readout::Entry,
    },
    web::{
        browser::{
            canvas::Painter,
            theme::{Theme, accent},
            use_measurements,
        },
        session::Session,
    },
};
use leptos::{ev::PointerEvent, html, prelude::*};
use std::sync::Arc;

/// Makes the marks that move, given the figure under them.
pub type Overlay = Arc<dyn Fn(&Figure) -> Vec<Mark> + Send + Sync>;

/// What the pointer did, in data coordinates.
#[derive(Clone, Copy)]
pub enum Gesture {
    Click(Point),
    Drag(Point),
    Release,
}

pub fn overlay(marks: impl Fn(&Figure) -> Vec<Mark> + Send + Sync + 'static) -> Overlay {
    Arc::new(marks)
}

/// A memo of a figure, which is blank for as long as `draw` has nothing to go on.
pub fn drawn(draw: impl Fn() -> Option<Drawn> + Send + Sync + 'static) -> Memo<Drawn> {
    Memo::new(move |_| draw().unwrap_or_else(|| Err(String::new())))
}

#[component]
pub fn Plot(
    figure: Memo<Drawn>,
    #[prop(optional)] overlay: Option<Overlay>,
    #[prop(optional, into)] on_gesture: Option<Callback<(Gesture,)>>,
    /// Only the marks, as a thumbnail.
    #[prop(optional)]
    is_bare: bool,
    /// Too small to be worth saving or enlarging.
    #[prop(optional)]
    is_inset: bool,
    /// Markup laid over the figure.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let palette = expect_context::<Theme>().palette;
    let (holder, still, moving) =
        (NodeRef::new(), NodeRef::<html::Canvas>::new(), NodeRef::<html::Canvas>::new());
    let measurements = use_measurements(holder);
    let frame = Memo::new(move |_| {
        let [width, height, em] = measurements.get()?;
        let frame = Frame::new(figure.read().as_ref().ok()?, [width, height], em);
        Some(if is_bare { frame.without_margins() } else { frame })
    });
    let paint = move |canvas: NodeRef<html::Canvas>, overlay: Option<&Overlay>| {
        let (frame, figure, palette) = (frame.read(), figure.read(), palette.get());
        let (frame, figure) = (frame.as_ref()?, figure.as_ref().ok()?);
        let painter = Painter::new(&canvas.get()?, frame, &palette).ok()?;
        match overlay {
            Some(overlay) => painter.paint_within_axes(&frame.marks(&overlay(figure))).ok(),
            None => painter
                .paint_within_axes(&frame.marks(&figure.marks))
                .and(if is_bare { Ok(()) } else { painter.paint(&frame.axes(figure)) })
                .ok(),
        }
    };
    Effect::new(move |_| paint(still, None));
    let enlarged = RwSignal::new(None);
    let tools = (!is_bare && !is_inset).then(|| tools(figure, overlay.clone(), holder, enlarged));
    let moving_layer = overlay.map(|overlay| {
        Effect::new(move |_| paint(moving, Some(&overlay)));
        view! { <canvas node_ref=moving></canvas> }
    });

    let (pointer, is_down) = (RwSignal::new(None::<Point>), StoredValue::new(false));
    let point_at = move |pixel| {
        let frame = frame.read();
        frame.as_ref().map(|frame| (frame.to_data(pixel), frame.holds(frame.to_data(pixel))))
    };
    let report =
        move |gesture| on_gesture.into_iter().for_each(|callback| callback.run((gesture,)));
    let on_move = move |event: PointerEvent| {
        let pixel = [event.offset_x(), event.offset_y()].map(f64::from);
        pointer.set(Some(pixel));
        if let Some((point, _)) = untrack(|| point_at(pixel)).filter(|_| is_down.get_value()) {
            report(Gesture::Drag(point));
        }
    };
    let inside = move |x: i32, y: i32| {
        untrack(|| point_at([x, y].map(f64::from))).filter(|&(_, is_inside)| is_inside)
    };
    let on_down = move |event: PointerEvent| {
        if on_gesture.is_some()
            && event.button() == 0
            && inside(event.offset_x(), event.offset_y()).is_some()
        {
            is_down.set_value(true);
            let _ =
                event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
        }
        on_move(event);
    };
    let on_up = move |_| {
        is_down.set_value(false);
        report(Gesture::Release);
    };
    let tip = move || {
        let pixel = pointer.get().filter(|_| !is_inset)?;
        let (point, _) = point_at(pixel).filter(|&(_, is_inside)| is_inside)?;
        let entries = figure.read().as_ref().ok()?.read_at(point);
        (!entries.is_empty()).then(|| {
            tooltip(entries, pixel, frame.read().as_ref().map_or(0.0, |frame| frame.size[0]))
        })
    };
    let margins = move || {
        let frame = frame.read();
        frame
            .as_ref()
            .map(|frame| {
                let [x, y] = frame.pixels;
                format!(
                    "--left: {}px; --right: {}px; --bottom: {}px; --top: {}px",
                    x.low, x.high, y.low, y.high
                )
            })
            .unwrap_or_default()
    };

    view! {
        <div class="plot" data-title=move || enlarged.get().unwrap_or_default() class:enlarged=move || enlarged.read().is_some() class:empty=move || figure.read().is_err() class:pickable=on_gesture.is_some() style=margins>
            <div
                class="layers"
                role="img"
                aria-label=move || figure.with(|figure| figure.as_ref().map_or("No figure".into(), |figure| figure.description.clone()))
                node_ref=holder
                on:pointermove=on_move
                on:pointerdown=on_down
                on:pointerup=on_up
                on:pointercancel=on_up
                on:pointerleave=move |_| pointer.set(None)
                on:click=move |event| inside(event.offset_x(), event.offset_y()).into_iter().for_each(|(point, _)| report(Gesture::Click(point)))
            >
                <canvas node_ref=still></canvas>
                {moving_layer}
            </div>
            {children.map(|children| children())}
            {move || figure.read().as_ref().err().map(|reason| view! { <p class="instead">{reason.clone()}</p> })}
            {tip}
            {tools}
        </div>
    }
}

/// The buttons that save a plot or enlarge it. `enlarged` then holds its title.
fn tools(
    figure: Memo<Drawn>,
    overlay: Option<Overlay>,
    holder: NodeRef<html::Div>,
    enlarged: RwSignal<Option<String>>,
) -> AnyView {
    let session = expect_context::<Session>();
    let title = move || {
        holder.get_untracked()?.closest("section, article").ok()??.get_attribute("aria-label")
    };
    let save = move |as_png| {
        let (Ok(mut figure), Some(holder)) = (figure.get_untracked(), holder.get_untracked())
        else {
            return;
        };
        let moving =
            overlay.as_ref().map(|overlay| untrack(|| overlay(&figure))).unwrap_or_default();
        figure.marks.extend(moving);
        let aspect = f64::from(holder.offset_height()) / f64::from(holder.offset_width().max(1));
        export::picture(
            session,
            Picture {
                figure,
                title: title().unwrap_or_default(),
                link: session.shown_link(),
                aspect,
            },
            as_png,
        );
    };
    let save_png = save.clone();
    let toggle = move |_| {
        enlarged.update(|shown| {
            *shown = if shown.is_some() { None } else { title().or(Some(String::new())) }
        })
    };
    view! {
        <div class="tools">
            {button("SVG", move || save(false))}
            {button("PNG", move || save_png(true))}
            <button class="enlarge" on:click=toggle>{move || if enlarged.read().is_some() { "Close" } else { "Enlarge" }}</button>
        </div>
    }.into_any()
}

fn tooltip(entries: Vec<Entry>, [x, y]: Point, width: f64) -> impl IntoView {
    let side = if x > width / 2.0 {
        format!("right: {}px", width - x + 12.0)
    } else {
        format!("left: {}px", x + 12.0)
    };
    let row = |Entry { ink, name, value }| view! { <p style=accent(ink)><span>{name}</span><b>{value}</b></p> };
    view! { <div class="tip" role="tooltip" style=format!("{side}; top: {y}px")>{entries.into_iter().map(row).collect_view()}</div> }
}

/// Hides a panel that the link's `panels` leaves out.
pub fn is_unwanted(title: impl Into<Signal<String>>) -> Signal<bool> {
    let (session, title) = (expect_context::<Session>(), title.into());
    Signal::derive(move || !session.view.read().framing.shows_panel(&title.read()))
}

/// A titled plot.
pub fn panel(title: &'static str, plot: impl IntoView) -> AnyView {
    view! {
        <section class="panel" aria-label=title hidden=is_unwanted(title)>
            <h2>{title}</h2>
            {plot}
        </section>
    }
    .into_any()
}
