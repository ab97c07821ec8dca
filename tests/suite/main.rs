//! Tests through the binary and the public API.

mod architecture;
mod cases;
mod certificates;
mod class_groups;
mod command;
mod editors;
mod exports;
mod files;
mod helpers;
mod induction;
mod library;
mod limits;
mod manual;
mod meaning;
mod pasted;
mod periods;
mod presburger;
mod properties;
mod readings;
mod snapshots;
mod solve;
mod support;
mod thue;
mod warnings;
