//! A scene as an SVG file.

use super::{Anchor, Colour, FONT_FAMILY, Geometry, Mosaic, Point, Scene, Segment, Shape};
use std::fmt::{self, Display, Write};

pub fn svg(scene: &Scene, title: &str) -> String {
    Svg { scene, title }.to_string()
}

struct Svg<'a> {
    scene: &'a Scene,
    title: &'a str,
}

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (width, height) = (Number(self.scene.width), Number(self.scene.height));
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        write!(f, r#" viewBox="0 0 {width} {height}" font-family="{FONT_FAMILY}""#)?;
        writeln!(f, r#" fill="none" stroke-linejoin="round" role="img">"#)?;
        writeln!(f, "<title>{}</title>", Escaped(self.title))?;
        writeln!(f, r#"<rect width="{width}" height="{height}"{}/>"#, Paint("fill", self.scene.background))?;
        self.scene.shapes.iter().try_for_each(|shape| write_shape(f, shape))?;
        writeln!(f, "</svg>")
    }
}

fn write_shape(f: &mut fmt::Formatter, shape: &Shape) -> fmt::Result {
    match &shape.geometry {
        Geometry::Mosaic(mosaic) => return write_mosaic(f, mosaic),
        Geometry::Path(segments) => {
            f.write_str(r#"<path d=""#)?;
            segments.iter().try_for_each(|segment| match *segment {
                Segment::Move(to) => write!(f, "M{}", Pair(to)),
                Segment::Line(to) => write!(f, "L{}", Pair(to)),
                Segment::Cubic(a, b, to) => write!(f, "C{} {} {}", Pair(a), Pair(b), Pair(to)),
                Segment::Close => f.write_char('Z'),
            })?;
            f.write_char('"')?;
        }
        Geometry::Rect { rect, radius } => {
            let [x, y, width, height] = [rect.left, rect.top, rect.width(), rect.height()].map(Number);
            write!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}""#)?;
            if *radius > 0.0 {
                write!(f, r#" rx="{}""#, Number(*radius))?;
            }
        }
        Geometry::Circle { centre, radius } => {
            let [x, y, radius] = [centre.x, centre.y, *radius].map(Number);
            write!(f, r#"<circle cx="{x}" cy="{y}" r="{radius}""#)?;
        }
        Geometry::Text(text) => {
            let [x, y, size] = [text.at.x, text.baseline(), text.size].map(Number);
            write!(f, r#"<text x="{x}" y="{y}" font-size="{size}""#)?;
            f.write_str(match text.anchor {
                Anchor::Start => "",
                Anchor::Middle => r#" text-anchor="middle""#,
                Anchor::End => r#" text-anchor="end""#,
            })?;
            if text.is_bold {
                f.write_str(r#" font-weight="bold""#)?;
            }
        }
    }
    if let Some(colour) = shape.fill {
        Paint("fill", colour).fmt(f)?;
    }
    if let Some(stroke) = shape.stroke {
        write!(f, r#"{} stroke-width="{}""#, Paint("stroke", stroke.colour), Number(stroke.width))?;
        if let Some(dash) = stroke.dash {
            write!(f, r#" stroke-dasharray="{}""#, Number(dash))?;
        }
        if stroke.has_round_ends {
            f.write_str(r#" stroke-linecap="round""#)?;
        }
    }
    if let Some(id) = shape.instruction {
        write!(f, r#" data-id="{}""#, id.0)?;
    }
    match &shape.geometry {
        Geometry::Text(text) => writeln!(f, ">{}</text>", Escaped(&text.text)),
        _ => writeln!(f, "/>"),
    }
}

/// One path for each colour, with crisp edges so that no seams show.
fn write_mosaic(f: &mut fmt::Formatter, mosaic: &Mosaic) -> fmt::Result {
    let mut runs = mosaic.runs();
    runs.sort_by_key(|&(_, colour)| colour);
    runs.chunk_by(|a, b| a.1 == b.1).try_for_each(|alike| {
        write!(f, r#"<path shape-rendering="crispEdges"{} d=""#, Paint("fill", alike[0].1))?;
        for (rect, _) in alike {
            let [left, top, right, bottom] = [rect.left, rect.top, rect.right, rect.bottom].map(Number);
            write!(f, "M{left},{top}H{right}V{bottom}H{left}Z")?;
        }
        writeln!(f, r#""/>"#)
    })
}

/// To a hundredth of a pixel.
struct Number(f64);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Adding zero turns -0 into 0.
        write!(f, "{}", (self.0 * 100.0).round() / 100.0 + 0.0)
    }
}

struct Pair(Point);

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", Number(self.0.x), Number(self.0.y))
    }
}

/// Opacity is an attribute of its own, since drawing programs do not all read eight-digit colours.
struct Paint(&'static str, Colour);

impl Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Paint(name, colour) = self;
        write!(f, r#" {name}="{}""#, colour.with_opacity(1.0))?;
        match colour.0[3] {
            u8::MAX => Ok(()),
            opacity => write!(f, r#" {name}-opacity="{}""#, Number(f64::from(opacity) / 255.0)),
        }
    }
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            // XML has no way to write these.
            c if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => f.write_char('\u{fffd}'),
            c => f.write_char(c),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Text;

    #[test]
    fn a_users_text_stays_text() {
        let mut scene = Scene::new(10.0, 10.0, Colour::hex(0xffffff));
        scene.push(Shape::text(Text::centred(Point::new(1.0, 1.0), "<b>&\u{1}", 10.0), Colour::hex(0)));
        let text = svg(&scene, "</title><script>");
        assert!(text.contains(">&lt;b&gt;&amp;\u{fffd}</text>"), "{text}");
        assert!(text.contains("<title>&lt;/title&gt;&lt;script&gt;</title>"), "{text}");
    }
}
