//! Draws a study's figure.

use super::axes::{self, Drawn, Frame, Plot};
use super::colour;
use crate::report::figure::{Breadth, Figure, Ink, Mark, Shape, Side, Spot, Ticks};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, VPos};

const WIDTH_WITH_ROOM_FOR_LABELS: u32 = 1200;
const PIXELS_A_CHARACTER: i32 = 7;
const LEAST_CHARACTERS_OF_A_NAME: usize = 11;
const LEGEND_MARGIN: i32 = 14;
const LEGEND_ROW: i32 = 20;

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
    let legend_ends = legend_places(figure, width).last().map_or(0, |&(_, y)| y + LEGEND_ROW) as u32;
    frame.top = frame.top.max(legend_ends);
    frame
}

/// Of each entry's left end, in rows above the plot and after the title of its axis.
fn legend_places(figure: &Figure, width: u32) -> Vec<(i32, i32)> {
    let after_the_title = PIXELS_A_CHARACTER * figure.up.title.chars().count() as i32;
    let mut next = (LEGEND_MARGIN + after_the_title + after_the_title.min(LEGEND_MARGIN), LEGEND_ROW / 2);
    let place = |(_, name): &(Ink, String)| {
        let length = 2 * LEGEND_MARGIN + PIXELS_A_CHARACTER * name.chars().count() as i32;
        if next.0 > LEGEND_MARGIN && next.0 + length > width as i32 {
            next = (LEGEND_MARGIN, next.1 + LEGEND_ROW);
        }
        next.0 += length;
        (next.0 - length, next.1)
    };
    figure.legend.iter().map(place).collect()
}

/// A figure that stands alone gets a white ground.
pub fn figure(figure: &Figure, frame: Frame, stands_alone: bool) -> String {
    axes::draw(frame, &figure.across, &figure.up, stands_alone, &|plot| {
        for ((ink, name), (x, y)) in
            figure.legend.iter().zip(legend_places(figure, plot.canvas.dim_in_pixel().0))
        {
            plot.canvas.draw(&Rectangle::new([(x, y - 5), (x + 10, y + 5)], colour(*ink).filled()))?;
            plot.canvas.draw_text(name, &axes::label(HPos::Left, VPos::Center), (x + 15, y))?;
        }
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
