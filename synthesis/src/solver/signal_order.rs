//! The order of the signals.

pub(crate) use crate::encoding::order::local_signal_order;
