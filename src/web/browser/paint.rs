//! Paints a scene on a canvas, at the screen's own density.

use crate::scene::{
    Anchor, Colour, FONT_FAMILY, Geometry, Mosaic, Point, Rect, Scene, Segment, Shape, Stroke, Text,
};
use std::f64::consts::TAU;
use wasm_bindgen::{Clamped, JsCast, UnwrapThrowExt};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};

/// In pixels.
const LONG_STRETCH: f64 = 24.0;

thread_local! {
    /// Holds a mosaic, a pixel for each patch, on its way to the screen.
    static PATCHES: HtmlCanvasElement = unseen_canvas();
}

/// A context that remembers its styles, since setting one costs more than most shapes do.
struct Brush {
    context: CanvasRenderingContext2d,
    /// Device pixels to a CSS pixel, across and down.
    scale: Point,
    fill: Option<Colour>,
    stroke: Option<Stroke>,
    font: Option<(f64, bool)>,
    anchor: Option<Anchor>,
}

pub fn paint(canvas: &HtmlCanvasElement, scene: &Scene, density: f64) {
    let [width, height] = [scene.width, scene.height].map(|side| (side * density).round().max(1.0));
    resize(canvas, width as u32, height as u32);
    let Some(context) = context_of(canvas) else { return };
    let scale = Point::new(width / scene.width, height / scene.height);
    let mut brush = Brush { context, scale, fill: None, stroke: None, font: None, anchor: None };
    let _ = brush.context.set_transform(scale.x, 0.0, 0.0, scale.y, 0.0, 0.0);
    brush.context.set_line_join("round");
    brush.set_fill(scene.background);
    brush.context.fill_rect(0.0, 0.0, scene.width, scene.height);
    for shape in &scene.shapes {
        shape.fill.into_iter().for_each(|colour| brush.set_fill(colour));
        match &shape.geometry {
            Geometry::Text(text) => brush.write(text),
            Geometry::Rect { rect, radius: 0.0 } if shape.stroke.is_none() => brush.block(*rect),
            Geometry::Mosaic(mosaic) => _ = brush.mosaic(mosaic),
            Geometry::Path(segments) if is_thread(segments, shape) => {
                shape.stroke.into_iter().for_each(|stroke| brush.thread(segments, stroke));
            }
            outline => {
                brush.trace(outline);
                shape.fill.into_iter().for_each(|_| brush.context.fill());
                shape.stroke.into_iter().for_each(|stroke| brush.stroke(stroke));
            }
        }
    }
}

/// An open line, so thin that the shape of its ends and joins does not show.
fn is_thread(segments: &[Segment], shape: &Shape) -> bool {
    let is_plain =
        |stroke: Stroke| stroke.width <= 2.5 && stroke.dash.is_none() && stroke.colour.0[3] == u8::MAX;
    shape.fill.is_none()
        && shape.stroke.is_some_and(is_plain)
        && !segments.iter().any(|it| matches!(it, Segment::Close))
}

fn context_of(canvas: &HtmlCanvasElement) -> Option<CanvasRenderingContext2d> {
    let opaque = js_sys::Object::new();
    let _ = js_sys::Reflect::set(&opaque, &"alpha".into(), &false.into());
    Some(canvas.get_context_with_context_options("2d", &opaque).ok()??.unchecked_into())
}

/// Setting a size, even the same one, would make the browser find new memory.
fn resize(canvas: &HtmlCanvasElement, width: u32, height: u32) {
    if (canvas.width(), canvas.height()) != (width, height) {
        canvas.set_width(width);
        canvas.set_height(height);
    }
}

pub fn unseen_canvas() -> HtmlCanvasElement {
    leptos::prelude::document().create_element("canvas").unwrap_throw().unchecked_into()
}

/// Lays one canvas's picture over another's, pixel for pixel.
pub fn overlay(from: &HtmlCanvasElement, onto: &HtmlCanvasElement, opacity: f64) {
    let Some(context) = context_of(onto) else { return };
    let _ = context.reset_transform();
    context.set_global_alpha(opacity);
    let _ = context.draw_image_with_html_canvas_element(from, 0.0, 0.0);
    context.set_global_alpha(1.0);
}

pub fn copy(from: &HtmlCanvasElement, onto: &HtmlCanvasElement) {
    resize(onto, from.width(), from.height());
    overlay(from, onto, 1.0);
}

impl Brush {
    /// Edges fall between device pixels, which is both sharper and quicker, unless the block is too thin.
    fn block(&self, rect: Rect) {
        let snap = |from: f64, to: f64, scale: f64| match (to - from) * scale >= 2.0 {
            true => ((from * scale).round() / scale, (to * scale).round() / scale),
            false => (from, to),
        };
        let (left, right) = snap(rect.left, rect.right, self.scale.x);
        let (top, bottom) = snap(rect.top, rect.bottom, self.scale.y);
        self.context.fill_rect(left, top, right - left, bottom - top);
    }

    /// Without a graphics card, long upright stretches paint much faster as rectangles than within a path.
    fn thread(&mut self, segments: &[Segment], stroke: Stroke) {
        self.context.begin_path();
        let mut from = Point::default();
        for &segment in segments {
            match segment {
                Segment::Line(to) if to.x == from.x && (to.y - from.y).abs() >= LONG_STRETCH => {
                    self.set_fill(stroke.colour);
                    self.context.fill_rect(to.x - stroke.width / 2.0, from.y, stroke.width, to.y - from.y);
                    self.context.move_to(to.x, to.y);
                }
                _ => self.follow(segment),
            }
            if let Segment::Move(to) | Segment::Line(to) | Segment::Cubic(.., to) = segment {
                from = to;
            }
        }
        self.stroke(stroke);
    }

    fn follow(&self, segment: Segment) {
        match segment {
            Segment::Move(to) => self.context.move_to(to.x, to.y),
            Segment::Line(to) => self.context.line_to(to.x, to.y),
            Segment::Cubic(a, b, to) => self.context.bezier_curve_to(a.x, a.y, b.x, b.y, to.x, to.y),
            Segment::Close => self.context.close_path(),
        }
    }

    fn mosaic(&self, mosaic: &Mosaic) -> Option<()> {
        let bytes: Vec<[u8; 4]> = mosaic.colours.iter().map(|colour| colour.0).collect();
        let image =
            ImageData::new_with_u8_clamped_array(Clamped(bytes.as_flattened()), mosaic.columns as u32)
                .ok()?;
        let (canvas, rect) = (PATCHES.with(Clone::clone), mosaic.rect);
        resize(&canvas, image.width(), image.height());
        context_of(&canvas)?.put_image_data(&image, 0.0, 0.0).ok()?;
        self.context.set_image_smoothing_enabled(false);
        let (width, height) = (rect.width(), rect.height());
        self.context
            .draw_image_with_html_canvas_element_and_dw_and_dh(&canvas, rect.left, rect.top, width, height)
            .ok()
    }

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
            Geometry::Path(ref segments) => segments.iter().for_each(|&segment| self.follow(segment)),
            Geometry::Rect { rect: rect @ Rect { left, top, .. }, radius } => {
                let _ = context.round_rect_with_f64(left, top, rect.width(), rect.height(), radius);
            }
            Geometry::Circle { centre, radius } => {
                let _ = context.arc(centre.x, centre.y, radius, 0.0, TAU);
            }
            Geometry::Text(_) | Geometry::Mosaic(_) => {}
        }
    }
}
