//! A figure as a file for a paper: on white, with its title, a key, and its link inside.

use crate::plot::{
    Point,
    figure::{Align, Figure, Ink, Series},
    layout::{Form, Frame, Primitive},
    readout::Readout,
    words::escaped,
};
use serde::{Deserialize, Serialize};

const WIDTH: f64 = 640.0;
const EM: f64 = 14.0;
const MARGIN: f64 = 8.0;
const KEY_ROW: f64 = 1.4 * EM;

#[derive(Serialize, Deserialize)]
pub struct Picture {
    pub figure: Figure,
    pub title: String,
    pub link: String,
    /// Height over width, on screen.
    pub aspect: f64,
}

/// The page's light theme.
pub(super) fn colour(ink: Ink) -> &'static str {
    const SERIES: [&str; Series::COUNT] =
        ["#5d6577", "#0069a8", "#bd4e00", "#007a5a", "#a8407f", "#826600", "#7a4a2b", "#5b45c8"];
    match ink {
        Ink::Text => "#1d2230",
        Ink::Muted => "#5d6577",
        Ink::Rule => "#d5d9e1",
        Ink::Paper => "#fff",
        Ink::High => "#e07b00",
        Ink::Low => "#1a7fc4",
        Ink::Series(series) => SERIES[series.0 % Series::COUNT],
    }
}

impl Picture {
    pub fn svg(&self) -> String {
        let Self { figure, .. } = self;
        let frame = Frame::new(figure, [WIDTH, WIDTH * self.aspect.clamp(0.5, 0.9)], EM);
        let (key, top) = self.key(frame.pixels[0].low);
        let [width, height] = [WIDTH + 2.0 * MARGIN, (top + frame.size[1] + 2.0 * MARGIN).round()];
        let [title, description, link] =
            [&self.title, &figure.description, &self.link].map(|text| escaped(text));
        let [marks, mut axes] = [frame.marks(&figure.marks), frame.axes(figure)];
        // Print needs darker axes than a screen.
        axes.iter_mut()
            .for_each(|axis| axis.ink = if axis.ink == Ink::Rule { Ink::Muted } else { Ink::Text });
        let [key, marks, axes] = [key, marks, axes].map(|all| {
            String::from_iter(all.iter().map(|primitive| element(primitive, colour(primitive.ink))))
        });
        let [x, y] = frame.pixels;
        let (left, upper, across, down) = (x.low, y.high, x.width(), -y.width());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="-{MARGIN} -{MARGIN} {width} {height}" font-family="Inter, Helvetica, Arial, sans-serif" font-size="{EM}" stroke-linejoin="round" role="img">
<title>{title}</title>
<desc>{description}</desc>
<metadata><dc:source xmlns:dc="http://purl.org/dc/elements/1.1/">{link}</dc:source></metadata>
<rect x="-{MARGIN}" y="-{MARGIN}" width="{width}" height="{height}" fill="#fff"/>
{key}<g transform="translate(0 {top:.1})">
<clipPath id="axes"><rect x="{left:.1}" y="{upper:.1}" width="{across:.1}" height="{down:.1}"/></clipPath>
<g clip-path="url(#axes)">
{marks}</g>
{axes}</g>
</svg>
"##
        )
    }

    /// The title, and a name for each series that the figure does not name itself, with their
    /// height. On the page the cards do this.
    fn key(&self, left: f64) -> (Vec<Primitive>, f64) {
        use crate::plot::figure::Shape::Label;
        let text = |at, text, ink| Primitive {
            form: Form::Text { at, text, align: Align::Start, upright: false, room: WIDTH },
            ink,
            opacity: 1.0,
        };
        let mut key = vec![text([left, KEY_ROW / 2.0], self.title.clone(), Ink::Text)];
        let curves =
            if let Readout::Curves(curves) = &self.figure.readout { &curves[..] } else { &[] };
        let [mut x, mut y] = [WIDTH, KEY_ROW / 2.0];
        for curve in curves {
            let Ink::Series(series) = curve.ink else { continue };
            let is_labelled = self
                .figure
                .marks
                .iter()
                .any(|mark| mark.ink == curve.ink && matches!(mark.shape, Label { .. }));
            if !is_labelled && key.iter().all(|entry| entry.ink != curve.ink) {
                let width = (0.56 * curve.name.chars().count() as f64 + 2.5) * EM;
                if x + width > WIDTH {
                    [x, y] = [left, y + KEY_ROW];
                }
                key.push(text(
                    [x, y],
                    format!("{} {}", series.glyph().character(), curve.name),
                    curve.ink,
                ));
                x += width;
            }
        }
        (key, y + KEY_ROW / 2.0)
    }
}

/// The light theme as CSS variables, for a file that has sparklines in it.
pub fn palette() -> String {
    String::from_iter(Ink::all().map(|ink| format!("{}: {}; ", ink.property(), colour(ink))))
}

/// A figure's marks alone, for a page. It stretches to any size, and takes the theme's colours.
pub fn sparkline(figure: &Figure) -> String {
    let frame = Frame::new(figure, [400.0, 100.0], 12.0).without_margins();
    let themed =
        |primitive: &Primitive| element(primitive, &format!("var({})", primitive.ink.property()));
    format!(
        r#"<svg viewBox="0 0 400 100" preserveAspectRatio="none" role="img" aria-label="{}">{}</svg>"#,
        escaped(&figure.description),
        String::from_iter(frame.marks(&figure.marks).iter().map(themed))
    )
}

fn element(Primitive { form, opacity, .. }: &Primitive, colour: &str) -> String {
    let opacity =
        if *opacity < 1.0 { format!(r#" opacity="{opacity:.3}""#) } else { String::new() };
    match form {
        Form::Stroke { lines, width, dashed } => {
            let dashes = if *dashed {
                format!(r#" stroke-dasharray="{:.1}""#, 3.0 * width)
            } else {
                String::new()
            };
            format!(
                "<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width:.2}\"{dashes}{opacity}/>\n",
                path(lines)
            )
        }
        Form::Fill(rings) => format!(
            "<path d=\"{}\" fill=\"{colour}\" fill-rule=\"evenodd\"{opacity}/>\n",
            path(rings)
        ),
        Form::Discs { centres, radius } => {
            let disc = |[x, y]: &Point| {
                format!(
                    "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{colour}\"{opacity}/>\n"
                )
            };
            centres.iter().filter(|at| is_finite(at)).map(disc).collect()
        }
        Form::Text { at, .. } if !is_finite(at) => String::new(),
        Form::Text { at: [x, y], text, align, upright, .. } => {
            let (anchor, turn) = (
                ["start", "middle", "end"][*align as usize],
                if *upright { " rotate(-90)" } else { "" },
            );
            format!(
                "<text transform=\"translate({x:.1} {y:.1}){turn}\" y=\"{:.1}\" text-anchor=\"{anchor}\" fill=\"{colour}\"{opacity}>{}</text>\n",
                0.35 * EM,
                escaped(text)
            )
        }
    }
}

fn is_finite(point: &Point) -> bool {
    point.iter().all(|coordinate| coordinate.abs() < 1e9)
}

fn path(lines: &[Vec<Point>]) -> String {
    let line =
        |points: &Vec<Point>| {
            let points = points.iter().filter(|at| is_finite(at)).enumerate();
            String::from_iter(points.map(|(index, [x, y])| {
                format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' })
            }))
        };
    lines.iter().map(line).collect()
}

/// A PNG from the browser, to be given its link and its size in print.
#[derive(Serialize, Deserialize)]
pub struct Stamp {
    #[serde(with = "crate::data::bulk::column")]
    pub png: Vec<u8>,
    pub link: String,
}

impl Stamp {
    pub fn apply(&self) -> Option<Vec<u8>> {
        /// The signature and the header chunk.
        const HEAD: usize = 33;
        const DOTS_A_METRE: [u8; 4] = 11_811u32.to_be_bytes();
        let chunk = |body: Vec<u8>| {
            [
                &(body.len() as u32 - 4).to_be_bytes()[..],
                &body,
                &crc32fast::hash(&body).to_be_bytes(),
            ]
            .concat()
        };
        let source = chunk([b"iTXtSource\0\0\0\0\0", self.link.as_bytes()].concat());
        let density = chunk([&b"pHYs"[..], &DOTS_A_METRE, &DOTS_A_METRE, &[1]].concat());
        let (head, rest) = self.png.split_at_checked(HEAD)?;
        Some([head, &source, &density, rest].concat())
    }
}
