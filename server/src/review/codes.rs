//! The code under which each doubt is reported, allowed and denied.

use ltlf_grammar::{Analysis, Code};
use ltlf_synthesis::{Doubt, Vacuity};

pub(super) fn code(doubt: Doubt) -> Code {
    match doubt {
        Doubt::Contradiction => Code::ContradictoryAssumptions,
        Doubt::Pinning => Code::PinnedInput,
        Doubt::Breaking => Code::BreaksAssumption,
        Doubt::Stopping => Code::WinsByStopping,
        Doubt::Idling => Code::StopsAtOnce,
        Doubt::Pending => Code::PendingAtStop,
        Doubt::Guessing => Code::LuckyGuess,
        _ => Code::UnsettledCheck,
    }
}

/// Whether `vacuity` makes a win suspect, and the user has not said that it is meant.
pub(super) fn draws_warning(analysis: &Analysis, vacuity: &Vacuity) -> bool {
    vacuity.is_suspect() && !analysis.allows(code(vacuity.doubt()).as_str())
}
