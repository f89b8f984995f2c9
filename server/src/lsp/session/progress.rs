//! Work-done progress for a job that takes long enough to be noticed.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use tokio::sync::watch;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::peer::Peer;

/// A progress indicator in the client. It ends when this is dropped.
pub(super) struct Indicator {
    pub(super) token: ProgressToken,
    message: watch::Sender<String>,
}

impl Indicator {
    pub(super) fn begin(peer: &Peer, title: String) -> Indicator {
        static ISSUED: AtomicU64 = AtomicU64::new(0);
        let token = ProgressToken::String(format!("ltlf/{}", ISSUED.fetch_add(1, Relaxed)));
        let (message, messages) = watch::channel(String::new());
        tokio::spawn(show(peer.clone(), token.clone(), title, messages));
        Indicator { token, message }
    }

    pub(super) fn report(&self, message: String) {
        if *self.message.borrow() != message {
            self.message.send_replace(message);
        }
    }
}

async fn show(
    peer: Peer,
    token: ProgressToken,
    title: String,
    mut messages: watch::Receiver<String>,
) {
    let create = WorkDoneProgressCreateParams {
        token: token.clone(),
    };
    // The token may be used only once the client has accepted it.
    if peer
        .request::<WorkDoneProgressCreate>(create)
        .await
        .is_none()
    {
        return;
    }
    let send = |progress| {
        peer.notify::<Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(progress),
        });
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        cancellable: Some(true),
        ..Default::default()
    }));
    while messages.changed().await.is_ok() {
        send(WorkDoneProgress::Report(WorkDoneProgressReport {
            message: Some(messages.borrow_and_update().clone()),
            ..Default::default()
        }));
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}
