//! Everything that the server says to the client unasked.

use std::sync::Arc;

use futures::future::BoxFuture;
use tokio::sync::{Notify, mpsc};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

/// The client. Notifications leave in the order of the calls, and no caller has to wait.
#[derive(Clone)]
pub(super) struct Peer {
    client: Client,
    notifications: mpsc::UnboundedSender<BoxFuture<'static, ()>>,
    pub(super) code_lenses: Refresh,
    pub(super) inlay_hints: Refresh,
    pub(super) semantic_tokens: Refresh,
}

impl Peer {
    pub(super) fn new(client: Client) -> Peer {
        let (notifications, mut queue) = mpsc::unbounded_channel::<BoxFuture<()>>();
        tokio::spawn(async move {
            while let Some(sending) = queue.recv().await {
                sending.await;
            }
        });
        Peer {
            code_lenses: Refresh::new::<CodeLensRefresh>(client.clone()),
            inlay_hints: Refresh::new::<InlayHintRefreshRequest>(client.clone()),
            semantic_tokens: Refresh::new::<SemanticTokensRefresh>(client.clone()),
            client,
            notifications,
        }
    }

    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        let sending = async move { client.send_notification::<N>(params).await };
        let _ = self.notifications.send(Box::pin(sending));
    }

    pub(super) fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    /// Sends a request now. The future gives its result, if it succeeds, and may be dropped.
    pub(super) fn request<R: Request<Params: Send, Result: Send> + 'static>(
        &self,
        params: R::Params,
    ) -> impl Future<Output = Option<R::Result>> + use<R> {
        let client = self.client.clone();
        // tower-lsp panics on an answer that nobody waits for, so a task always does.
        let answer = tokio::spawn(async move { client.send_request::<R>(params).await });
        async { answer.await.ok()?.ok() }
    }
}

/// Asks the client to fetch something again. Asks made while one is unanswered become one.
#[derive(Clone)]
pub(super) struct Refresh(Arc<Notify>);

impl Refresh {
    fn new<R: Request<Params = (), Result = ()> + 'static>(client: Client) -> Refresh {
        let wanted = Arc::new(Notify::new());
        let refresh = Refresh(Arc::clone(&wanted));
        tokio::spawn(async move {
            loop {
                wanted.notified().await;
                let _ = client.send_request::<R>(()).await;
            }
        });
        refresh
    }

    pub(super) fn ask(&self) {
        self.0.notify_one();
    }
}
