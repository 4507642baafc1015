//! Turns a figure into paths and texts in pixels, which any renderer can paint.

use super::{
    Point,
    axis::{Axis, Span, Tick},
    figure::{Align, Figure, Glyph, Ink, Mark, Shape},
    turns,
};

/// The type size at which a mark's `size` is in pixels. Marks grow with the type.
const USUAL_EM: f64 = 12.0;
const CHARACTER_EMS: f64 = 0.6;
/// In a figure lower than this, the label of x shares a line with its ticks.
const LOW_EMS: f64 = 10.0;
const TURN_EMS: f64 = 0.35;
const PROFILE_EMS: f64 = 2.6;

#[derive(Clone, Debug, PartialEq)]
pub struct Primitive {
    pub form: Form,
    pub ink: Ink,
    pub opacity: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Form {
    Stroke {
        lines: Vec<Vec<Point>>,
        width: f64,
        dashed: bool,
    },
    /// Filled by the even-odd rule.
    Fill(Vec<Vec<Point>>),
    Discs {
        centres: Vec<Point>,
        radius: f64,
    },
    Text {
        at: Point,
        text: String,
        align: Align,
        upright: bool,
        /// The longest that it may be.
        room: f64,
    },
}

/// Where a figure's axes fall on a surface of a given size.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    data: [Span; 2],
    /// From the data's low end to its high end, so y runs backwards.
    pub pixels: [Span; 2],
    pub em: f64,
    pub size: Point,
    ticks: [Vec<Tick>; 2],
}

impl Frame {
    pub fn new(figure: &Figure, [width, height]: Point, em: f64) -> Self {
        let is_bare = |axis: &Axis| axis.label.is_empty() && axis.ticks(2.0).is_empty();
        let below = match is_bare(&figure.x) {
            true => 0.2,
            false if height < LOW_EMS * em || figure.x.label.is_empty() => 1.6,
            false => 2.8,
        };
        let rows = Span::new((height - below * em).max(em), 0.5 * em);
        let y_ticks = figure.y.ticks(-rows.width() / (3.6 * em));
        let left = em
            * if is_bare(&figure.y) {
                0.5
            } else {
                (if figure.y.label.is_empty() { 0.9 } else { 1.8 })
                    + widest(&y_ticks).max(2.0 * CHARACTER_EMS)
            };
        let columns = Span::new(left, (width - 0.8 * em).max(left + em));
        let tick_ems = (widest(&figure.x.ticks(5.0)) + 2.2).max(4.0);
        let x_ticks = figure.x.ticks(columns.width() / (tick_ems * em));
        let data = [figure.x.span, figure.y.span];
        Self { data, pixels: [columns, rows], em, size: [width, height], ticks: [x_ticks, y_ticks] }
    }

    pub fn without_margins(self) -> Self {
        Self { pixels: [Span::new(0.0, self.size[0]), Span::new(self.size[1], 0.0)], ..self }
    }

    pub fn to_pixels(&self, point: Point) -> Point {
        [0, 1].map(|k| self.pixels[k].at(self.data[k].fraction(point[k])))
    }

    pub fn to_data(&self, pixel: Point) -> Point {
        [0, 1].map(|k| self.data[k].at(self.pixels[k].fraction(pixel[k])))
    }

    pub fn holds(&self, point: Point) -> bool {
        self.data[0].contains(point[0]) && self.data[1].contains(point[1])
    }

    fn room(&self, upright: bool) -> f64 {
        self.pixels[usize::from(upright)].width().abs() + self.em
    }

    /// The two lines, the ticks and the labels.
    pub fn axes(&self, figure: &Figure) -> Vec<Primitive> {
        let ([Span { low: left, high: right }, Span { low: bottom, high: top }], em) =
            (self.pixels, self.em);
        let text = |at, text: &str, align, upright| Primitive {
            form: Form::Text {
                at,
                text: text.into(),
                align,
                upright,
                room: self.size[usize::from(upright)] - em,
            },
            ink: Ink::Muted,
            opacity: 1.0,
        };
        let is_low = self.size[1] - bottom < 2.0 * em;
        let label_width = CHARACTER_EMS * em * figure.x.label.chars().count() as f64;
        // A label longer than its axis is centred on the whole figure, so that neither end is cut off.
        let middle = |low: f64, high: f64, label: &str, whole: f64| {
            let is_long = CHARACTER_EMS * em * label.chars().count() as f64 > high - low;
            if is_long { whole / 2.0 } else { low.midpoint(high) }
        };
        let mut primitives = vec![
            match is_low {
                true => text([right + 0.6 * em, bottom + em], &figure.x.label, Align::End, false),
                false => text(
                    [middle(left, right, &figure.x.label, self.size[0]), self.size[1] - 0.7 * em],
                    &figure.x.label,
                    Align::Middle,
                    false,
                ),
            },
            text(
                [0.7 * em, middle(top, bottom, &figure.y.label, self.size[1])],
                &figure.y.label,
                Align::Middle,
                true,
            ),
        ];
        let sides = [
            (&figure.x, &self.ticks[0], [right, bottom]),
            (&figure.y, &self.ticks[1], [left, top]),
        ];
        let sides = sides
            .into_iter()
            .filter(|(axis, ticks, _)| !axis.label.is_empty() || !ticks.is_empty());
        let mut lines = Vec::from_iter(sides.map(|(.., end)| vec![[left, bottom], end]));
        let free_to = if is_low { right + 0.6 * em - label_width } else { f64::MAX };
        let mut taken_to = f64::MIN;
        for tick in &self.ticks[0] {
            let x = self.to_pixels([tick.at, 0.0])[0];
            lines.push(vec![[x, bottom], [x, bottom + 0.3 * em]]);
            let half = widest(std::slice::from_ref(tick)) * em / 2.0;
            let centre = x.min(right + 0.8 * em - half);
            if centre - half > taken_to && centre + half <= free_to.max(left) + 0.2 * em {
                primitives.push(text([centre, bottom + em], &tick.text, Align::Middle, false));
                taken_to = centre + half + 0.3 * em;
            }
        }
        let mut last_named = f64::MIN;
        for tick in &self.ticks[1] {
            let y = self.to_pixels([0.0, tick.at])[1];
            lines.push(vec![[left - 0.3 * em, y], [left, y]]);
            if (y - last_named).abs() > 0.85 * em {
                primitives.push(text([left - 0.45 * em, y], &tick.text, Align::End, false));
                last_named = y;
            }
        }
        let form = Form::Stroke { lines, width: 1.0, dashed: false };
        primitives.push(Primitive { form, ink: Ink::Rule, opacity: 1.0 });
        primitives
    }

    pub fn marks(&self, marks: &[Mark]) -> Vec<Primitive> {
        let primitives = |mark: &Mark| {
            let (ink, opacity) = (mark.ink, mark.opacity);
            self.forms(mark).into_iter().map(move |form| Primitive { form, ink, opacity })
        };
        let after_lines =
            marks.iter().rposition(|mark| mark.takes_turns).map_or(0, |last| last + 1);
        let (under, over) = marks.split_at(after_lines);
        let turns = turns::of_lines(
            under,
            TURN_EMS * self.em / self.pixels[0].width() * self.data[0].width(),
            self.data[0],
        );
        under.iter().chain(&turns).chain(over).flat_map(primitives).collect()
    }

    fn forms(&self, mark: &Mark) -> Vec<Form> {
        let size = mark.size * self.em / USUAL_EM;
        let place = |points: &[Point]| points.iter().map(|&point| self.to_pixels(point)).collect();
        let stroke = |lines| Form::Stroke { lines, width: size, dashed: mark.dashed };
        match &mark.shape {
            Shape::Line(points) => vec![stroke(vec![place(points)])],
            Shape::Segments(pairs) => vec![stroke(pairs.iter().map(|pair| place(pair)).collect())],
            Shape::Area(rings) => vec![Form::Fill(rings.iter().map(|ring| place(ring)).collect())],
            Shape::Dots(points, glyph) => dots(place(points), *glyph, size),
            Shape::Arrow(from, to) => {
                let (from, to) = (self.to_pixels(*from), self.to_pixels(*to));
                let Some((along, length)) = direction(from, to) else { return Vec::new() };
                let head = (4.0 * size).min(0.8 * length);
                let neck = offset(to, along, -head);
                let barbs = [-0.45, 0.45].map(|side| offset(neck, normal(along), side * head));
                vec![stroke(vec![vec![from, neck]]), Form::Fill(vec![vec![barbs[0], to, barbs[1]]])]
            }
            Shape::Through(a, b) => {
                let (a, b) = (self.to_pixels(*a), self.to_pixels(*b));
                let Some((along, _)) = direction(a, b) else { return Vec::new() };
                let reach = 2.0 * (self.pixels[0].high + self.size[1]);
                vec![stroke(vec![vec![offset(a, along, -reach), offset(a, along, reach)]])]
            }
            Shape::Profile(heights) => self.profile(heights).into_iter().collect(),
            Shape::UprightLabel(at, text) => {
                vec![Form::Text {
                    at: self.to_pixels(*at),
                    text: text.clone(),
                    align: Align::Middle,
                    upright: true,
                    room: self.room(true),
                }]
            }
            Shape::FittedLabel { at, text, rise, room } => {
                let [x, y] = self.to_pixels(*at);
                let room = 0.94 * room / self.data[0].width() * self.pixels[0].width();
                vec![Form::Text {
                    at: [x, y - rise * self.em],
                    text: text.clone(),
                    align: Align::Middle,
                    upright: false,
                    room,
                }]
            }
            Shape::Label { at, text, align, shift } => {
                let [x, y] = self.to_pixels(*at);
                let at = [x + shift[0] * self.em, y - shift[1] * self.em];
                vec![Form::Text {
                    at,
                    text: text.clone(),
                    align: *align,
                    upright: false,
                    room: self.room(false),
                }]
            }
        }
    }

    fn profile(&self, heights: &[(Point, f64)]) -> Option<Form> {
        let (first, last) = (self.to_pixels(heights.first()?.0), self.to_pixels(heights.last()?.0));
        let across = normal(direction(first, last)?.0);
        // Stand it up and to the left, whichever way the line runs.
        let scale = PROFILE_EMS * self.em * -(across[0] + 100.0 * across[1]).signum();
        let crest = heights.iter().map(|&(at, h)| offset(self.to_pixels(at), across, h * scale));
        Some(Form::Fill(vec![crest.chain([last, first]).collect()]))
    }
}

fn dots(centres: Vec<Point>, glyph: Glyph, radius: f64) -> Vec<Form> {
    let corners: &[Point] = match glyph {
        Glyph::Circle => return vec![Form::Discs { centres, radius }],
        Glyph::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
        Glyph::Triangle => &[[0.0, -1.35], [1.2, 0.85], [-1.2, 0.85]],
        Glyph::Nabla => &[[0.0, 1.35], [1.2, -0.85], [-1.2, -0.85]],
        Glyph::Star => &[
            [0.0, -1.6],
            [0.5, -0.5],
            [1.6, 0.0],
            [0.5, 0.5],
            [0.0, 1.6],
            [-0.5, 0.5],
            [-1.6, 0.0],
            [-0.5, -0.5],
        ],
        Glyph::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
    };
    let outline = |centre| corners.iter().map(|&corner| offset(centre, corner, radius)).collect();
    centres.into_iter().map(|centre| Form::Fill(vec![outline(centre)])).collect()
}

/// The width of the longest tick text, in ems.
fn widest(ticks: &[Tick]) -> f64 {
    CHARACTER_EMS * ticks.iter().map(|tick| tick.text.chars().count()).max().unwrap_or(0) as f64
}

/// The unit vector and the distance from one point to another, if they differ.
fn direction(from: Point, to: Point) -> Option<(Point, f64)> {
    let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    let length = dx.hypot(dy);
    (length > 1e-6 && length.is_finite()).then(|| ([dx / length, dy / length], length))
}

fn normal([x, y]: Point) -> Point {
    [-y, x]
}

fn offset([x, y]: Point, [dx, dy]: Point, distance: f64) -> Point {
    [x + distance * dx, y + distance * dy]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame() -> Frame {
        let axes = [Span::new(0.0, 10.0), Span::new(-1.0, 1.0)].map(|span| Axis::new("", span));
        Frame::new(&Figure::new(axes[0].clone(), axes[1].clone(), ""), [400.0, 300.0], 12.0)
    }

    #[test]
    fn pixels_map_back_to_data_with_y_upwards() {
        let frame = frame();
        let [x, y] = frame.to_data(frame.to_pixels([2.5, 0.5]));
        assert!((x - 2.5).abs() < 1e-12 && (y - 0.5).abs() < 1e-12);
        assert!(frame.to_pixels([0.0, 1.0])[1] < frame.to_pixels([0.0, 0.0])[1]);
    }

    #[test]
    fn a_profile_stands_above_its_line_in_either_direction() {
        let frame = frame();
        for xs in [[1.0, 2.0, 3.0], [3.0, 2.0, 1.0]] {
            let heights = vec![([xs[0], 0.0], 0.0), ([xs[1], 0.0], 1.0), ([xs[2], 0.0], 0.0)];
            let Some(Form::Fill(rings)) = frame.profile(&heights) else { panic!("no profile") };
            assert!((rings[0][0][1] - rings[0][1][1] - PROFILE_EMS * 12.0).abs() < 1e-9);
        }
    }

    #[test]
    fn an_arrow_of_no_length_draws_nothing() {
        assert!(frame().marks(&[Shape::Arrow([1.0, 0.0], [1.0, 0.0]).inked(Ink::Text)]).is_empty());
    }
}
