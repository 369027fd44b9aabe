//! The controls that several parts of the page use.

pub mod icon;
pub mod notice;
pub mod pager;
pub mod select;
pub mod sheet;
pub mod text_field;
