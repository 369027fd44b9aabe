//! Draws a study's figure.

use super::axes::{self, Drawn, Frame, Plot};
use super::colour;
use crate::report::figure::{Breadth, Figure, Mark, Shape, Side, Spot, Ticks};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, VPos};

const WIDTH_WITH_ROOM_FOR_LABELS: u32 = 1200;
const PIXELS_A_CHARACTER: i32 = 7;
const LEAST_CHARACTERS_OF_A_NAME: usize = 11;

pub fn frame_for(figure: &Figure, width: u32) -> Frame {
    let mut frame = Frame::new(width, figure.height);
    (frame.left, frame.top) = if figure.up.ticks == Ticks::None { (14, 8) } else { (56, 28) };
    if figure.across.ticks == Ticks::None {
        frame.bottom = 8;
    }
    if figure.breadth == Breadth::Wide {
        // The labels at its sides take the same room at any width.
        let lacking = WIDTH_WITH_ROOM_FOR_LABELS.saturating_sub(width);
        (frame.left, frame.right) = (frame.left + lacking / 5, frame.right + lacking / 8);
    }
    frame
}

/// A figure that stands alone gets a white ground.
pub fn figure(figure: &Figure, frame: Frame, stands_alone: bool) -> String {
    axes::draw(frame, &figure.across, &figure.up, stands_alone, &|plot| {
        figure.shapes.iter().try_for_each(|shape| draw(plot, figure, shape))
    })
}

fn draw(plot: &Plot, figure: &Figure, shape: &Shape) -> Drawn {
    match shape {
        Shape::Line(spots, ink) => plot.line(spots, colour(*ink).stroke_width(2)),
        Shape::Area(spots, ink, opacity) => {
            let corners: Vec<Spot> = spots.iter().map(|&spot| plot.within(spot)).collect();
            plot.area.draw(&Polygon::new(corners, colour(*ink).mix(*opacity)))
        }
        Shape::Mark(spot, ink, mark) => {
            let (at, (x, y), colour) = (plot.within(*spot), plot.pixel(*spot), colour(*ink));
            match mark {
                Mark::Dot => plot.area.draw(&Circle::new(at, 4, colour.filled())),
                Mark::Cross => plot.area.draw(&Cross::new(at, 4, colour.stroke_width(2))),
                Mark::Diamond => plot
                    .canvas
                    .draw(&Polygon::new(vec![(x - 8, y), (x, y - 8), (x + 8, y), (x, y + 8)], colour)),
            }
        }
        Shape::Label(spot, text, side) => {
            let (x, y) = plot.pixel(*spot);
            let over = match figure.across.span.share(spot.0) {
                ..0.2 => HPos::Left,
                0.8.. => HPos::Right,
                _ => HPos::Center,
            };
            let width = plot.canvas.dim_in_pixel().0 as i32;
            let (anchor, at, room) = match side {
                Side::Left => (HPos::Right, (x - 9, y), x - 9),
                Side::Right => (HPos::Left, (x + 8, y), width - x - 8),
                Side::Above => (over, (x, y - 14), width),
            };
            let style = axes::label(anchor, VPos::Center).color(&axes::STRONG);
            plot.canvas.draw_text(&within(text, room), &style, at)
        }
    }
}

/// "Name: figure" gives up the end of its name, so that the edge of the chart cuts nothing.
fn within(label: &str, pixels: i32) -> String {
    let Some((name, figure)) = label.rsplit_once(": ") else { return label.into() };
    let room = usize::try_from(pixels / PIXELS_A_CHARACTER).unwrap_or(0).saturating_sub(figure.len() + 2);
    format!("{}: {figure}", crate::text::shortened(name, room.max(LEAST_CHARACTERS_OF_A_NAME)))
}
