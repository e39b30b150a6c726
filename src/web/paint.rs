//! Paints a scene on a canvas, at the screen's own density.

use crate::scene::{Anchor, Colour, FONT_FAMILY, Geometry, Rect, Scene, Segment, Stroke, Text};
use std::f64::consts::TAU;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// A context that remembers its styles, since setting one costs more than most shapes do.
struct Brush {
    context: CanvasRenderingContext2d,
    fill: Option<Colour>,
    stroke: Option<Stroke>,
    font: Option<(f64, bool)>,
    anchor: Option<Anchor>,
}

pub fn paint(canvas: &HtmlCanvasElement, scene: &Scene, density: f64) {
    let [width, height] = [scene.width, scene.height].map(|side| (side * density).round().max(1.0));
    if (canvas.width(), canvas.height()) != (width as u32, height as u32) {
        canvas.set_width(width as u32);
        canvas.set_height(height as u32);
    }
    let Ok(Some(context)) = canvas.get_context("2d") else { return };
    let mut brush =
        Brush { context: context.unchecked_into(), fill: None, stroke: None, font: None, anchor: None };
    let _ = brush.context.set_transform(width / scene.width, 0.0, 0.0, height / scene.height, 0.0, 0.0);
    brush.context.set_line_join("round");
    brush.set_fill(scene.background);
    brush.context.fill_rect(0.0, 0.0, scene.width, scene.height);
    for shape in &scene.shapes {
        shape.fill.into_iter().for_each(|colour| brush.set_fill(colour));
        match &shape.geometry {
            Geometry::Text(text) => brush.write(text),
            Geometry::Rect { rect, radius: 0.0 } if shape.stroke.is_none() => {
                brush.context.fill_rect(rect.left, rect.top, rect.width(), rect.height());
            }
            outline => {
                brush.trace(outline);
                shape.fill.into_iter().for_each(|_| brush.context.fill());
                shape.stroke.into_iter().for_each(|stroke| brush.stroke(stroke));
            }
        }
    }
}

impl Brush {
    fn set_fill(&mut self, colour: Colour) {
        if self.fill.replace(colour) != Some(colour) {
            self.context.set_fill_style_str(&colour.to_string());
        }
    }

    fn stroke(&mut self, stroke: Stroke) {
        let old = self.stroke.replace(stroke);
        if old.is_none_or(|old| old.colour != stroke.colour) {
            self.context.set_stroke_style_str(&stroke.colour.to_string());
        }
        if old.is_none_or(|old| old.width != stroke.width) {
            self.context.set_line_width(stroke.width);
        }
        if old.is_none_or(|old| old.has_round_ends != stroke.has_round_ends) {
            self.context.set_line_cap(if stroke.has_round_ends { "round" } else { "butt" });
        }
        if old.is_none_or(|old| old.dash != stroke.dash) {
            let dashes: js_sys::Array = stroke.dash.into_iter().map(wasm_bindgen::JsValue::from).collect();
            let _ = self.context.set_line_dash(&dashes);
        }
        self.context.stroke();
    }

    fn write(&mut self, text: &Text) {
        if self.font.replace((text.size, text.is_bold)) != Some((text.size, text.is_bold)) {
            let weight = if text.is_bold { 600 } else { 400 };
            self.context.set_font(&format!("{weight} {}px {FONT_FAMILY}", text.size));
        }
        if self.anchor.replace(text.anchor) != Some(text.anchor) {
            self.context.set_text_align(match text.anchor {
                Anchor::Start => "left",
                Anchor::Middle => "center",
                Anchor::End => "right",
            });
        }
        let _ = self.context.fill_text(&text.text, text.at.x, text.baseline());
    }

    fn trace(&self, outline: &Geometry) {
        let context = &self.context;
        context.begin_path();
        match *outline {
            Geometry::Path(ref segments) => segments.iter().for_each(|segment| match *segment {
                Segment::Move(to) => context.move_to(to.x, to.y),
                Segment::Line(to) => context.line_to(to.x, to.y),
                Segment::Cubic(a, b, to) => context.bezier_curve_to(a.x, a.y, b.x, b.y, to.x, to.y),
                Segment::Close => context.close_path(),
            }),
            Geometry::Rect { rect: rect @ Rect { left, top, .. }, radius } => {
                let _ = context.round_rect_with_f64(left, top, rect.width(), rect.height(), radius);
            }
            Geometry::Circle { centre, radius } => {
                let _ = context.arc(centre.x, centre.y, radius, 0.0, TAU);
            }
            Geometry::Text(_) => {}
        }
    }
}
