//! Identities and evaluation: normal forms, times tables, and answers of a helper that the kernel
//! confirms.

pub mod certified;
pub mod closed;
pub mod expansion;
pub mod inverse;
pub mod linear_combination;
pub mod matrix_forms;
pub mod norm_num;
pub mod times_table;
