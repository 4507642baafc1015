//! Paints laid-out figures on a canvas, at the screen's own resolution.

use super::theme::Palette;
use crate::plot::{
    Point,
    figure::Align,
    layout::{Form, Frame, Primitive},
};
use js_sys::Array;
use std::f64::consts::{FRAC_PI_2, TAU};
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, CanvasWindingRule, HtmlCanvasElement};

pub struct Painter<'a> {
    context: CanvasRenderingContext2d,
    palette: &'a Palette,
    frame: &'a Frame,
}

impl<'a> Painter<'a> {
    /// Sizes and clears the canvas.
    pub fn new(
        canvas: &HtmlCanvasElement,
        frame: &'a Frame,
        palette: &'a Palette,
    ) -> Result<Self, JsValue> {
        let [width, height] = frame.size.map(|side| (side * palette.pixel_ratio).round());
        if [canvas.width(), canvas.height()] != [width as u32, height as u32] {
            canvas.set_width(width as u32);
            canvas.set_height(height as u32);
        }
        let context: CanvasRenderingContext2d =
            canvas.get_context("2d")?.ok_or("no 2D context")?.unchecked_into();
        context.set_transform(width / frame.size[0], 0.0, 0.0, height / frame.size[1], 0.0, 0.0)?;
        context.clear_rect(0.0, 0.0, frame.size[0], frame.size[1]);
        context.set_line_join("round");
        context.set_text_baseline("middle");
        Ok(Self { context, palette, frame })
    }

    pub fn paint_within_axes(&self, primitives: &[Primitive]) -> Result<(), JsValue> {
        let [x, y] = self.frame.pixels;
        self.context.save();
        self.context.begin_path();
        self.context.rect(x.low, y.low, x.width(), y.width());
        self.context.clip();
        let painted = self.paint(primitives);
        self.context.restore();
        painted
    }

    pub fn paint(&self, primitives: &[Primitive]) -> Result<(), JsValue> {
        let context = &self.context;
        if primitives.iter().any(|primitive| matches!(primitive.form, Form::Text { .. })) {
            context.set_font(&format!("{}px {}", self.frame.em, self.palette.font_family));
        }
        for Primitive { form, ink, opacity } in primitives {
            context.set_global_alpha(*opacity);
            context.set_fill_style_str(self.palette.colour(*ink));
            context.begin_path();
            match form {
                Form::Stroke { lines, width, dashed } => {
                    lines.iter().for_each(|line| self.trace(line));
                    let dashes = if *dashed {
                        Array::of2(&(3.0 * width).into(), &(3.0 * width).into())
                    } else {
                        Array::new()
                    };
                    context.set_line_dash(&dashes)?;
                    context.set_line_width(*width);
                    context.set_stroke_style_str(self.palette.colour(*ink));
                    context.stroke();
                }
                Form::Fill(rings) => {
                    rings.iter().for_each(|ring| self.trace(ring));
                    context.fill_with_canvas_winding_rule(CanvasWindingRule::Evenodd);
                }
                Form::Discs { centres, radius } => {
                    // One by one, so that a pile of discs is darker than a single one.
                    for &[x, y] in centres {
                        context.begin_path();
                        context.arc(x, y, *radius, 0.0, TAU)?;
                        context.fill();
                    }
                }
                Form::Text { at, text, align, upright, room } => {
                    self.write(*at, text, *align, *upright, *room)?
                }
            }
        }
        Ok(())
    }

    fn trace(&self, points: &[Point]) {
        let Some((&[x, y], rest)) = points.split_first() else { return };
        self.context.move_to(x, y);
        rest.iter().for_each(|&[x, y]| self.context.line_to(x, y));
    }

    fn write(
        &self,
        [x, y]: Point,
        text: &str,
        align: Align,
        upright: bool,
        room: f64,
    ) -> Result<(), JsValue> {
        let context = &self.context;
        context.save();
        context.set_text_align(["left", "center", "right"][align as usize]);
        context.translate(x, y)?;
        context.rotate(if upright { -FRAC_PI_2 } else { 0.0 })?;
        // Squeezed if need be, never cut off.
        context.fill_text_with_max_width(text, 0.0, 0.0, room)?;
        context.restore();
        Ok(())
    }
}
