//! Draws a study's figure.

use super::axes::{self, Drawn, Frame, Plot};
use super::colour;
use crate::analysis::report::figure::{Figure, Mark, Shape, Side, Spot, Ticks};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, VPos};

pub fn frame_for(figure: &Figure, width: u32) -> Frame {
    let mut frame = Frame::new(width, figure.height);
    (frame.left, frame.top) = if figure.up.ticks == Ticks::None { (14, 8) } else { (56, 28) };
    if figure.across.ticks == Ticks::None {
        frame.bottom = 8;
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
    let share = |(x, y): Spot| (figure.across.span.share(x), figure.up.span.share(y));
    let pixel = |spot: &Spot| plot.pixel(share(*spot));
    match shape {
        Shape::Line(spots, ink) => plot.area.draw(&PathElement::new(
            spots.iter().map(pixel).collect::<Vec<_>>(),
            colour(*ink).stroke_width(2),
        )),
        Shape::Area(spots, ink, opacity) => plot
            .area
            .draw(&Polygon::new(spots.iter().map(pixel).collect::<Vec<_>>(), colour(*ink).mix(*opacity))),
        Shape::Mark(spot, ink, mark) => {
            let ((x, y), colour) = (pixel(spot), colour(*ink));
            match mark {
                Mark::Dot => plot.area.draw(&Circle::new((x, y), 4, colour.filled())),
                Mark::Cross => plot.area.draw(&Cross::new((x, y), 4, colour.stroke_width(2))),
                Mark::Diamond => plot
                    .area
                    .draw(&Polygon::new(vec![(x - 8, y), (x, y - 8), (x + 8, y), (x, y + 8)], colour)),
            }
        }
        Shape::Label(spot, text, side) => {
            let (x, y) = pixel(spot);
            let over = [HPos::Left, HPos::Center, HPos::Center, HPos::Center, HPos::Right]
                [(4.99 * share(*spot).0) as usize];
            let (anchor, at) = match side {
                Side::Left => (HPos::Right, (x - 9, y)),
                Side::Right => (HPos::Left, (x + 8, y)),
                Side::Above => (over, (x, y - 14)),
            };
            plot.area.draw_text(text, &axes::label(anchor, VPos::Center).color(&axes::STRONG), at)
        }
    }
}
