//! The `ltlf/play/*` requests, by which an explorer steps through the game.

pub(super) mod back;
mod game;
pub(super) mod get;
pub(super) mod goto;
pub(super) mod next;
pub(super) mod options;
pub(super) mod save;
pub(super) mod select;
pub(super) mod start;
pub(super) mod step;
pub(super) mod trace;
