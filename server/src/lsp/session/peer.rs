//! Everything that the server says to the client unasked.

use std::marker::PhantomData;
use std::sync::Arc;

use futures::future::BoxFuture;
use serde_json::Value;
use tokio::sync::{Notify, mpsc};
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{Notification, ShowMessage};
use tower_lsp::lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh,
};
use tower_lsp::lsp_types::{MessageType, ShowMessageParams};

/// The client. Notifications leave in the order of the calls, and no caller has to wait.
#[derive(Clone)]
pub(in crate::lsp) struct Peer {
    client: Client,
    notifications: mpsc::UnboundedSender<BoxFuture<'static, ()>>,
    pub(in crate::lsp) code_lenses: Refresh,
    pub(in crate::lsp) inlay_hints: Refresh,
    pub(in crate::lsp) semantic_tokens: Refresh,
}

impl Peer {
    pub(in crate::lsp) fn new(client: Client) -> Peer {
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

    pub(in crate::lsp) fn notify<N: Notification<Params: Send> + 'static>(
        &self,
        params: N::Params,
    ) {
        let client = self.client.clone();
        let sending = async move { client.send_notification::<N>(params).await };
        let _ = self.notifications.send(Box::pin(sending));
    }

    pub(in crate::lsp) fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }

    /// Sends a request now. The future gives its result, if it succeeds, and may be dropped.
    pub(in crate::lsp) fn request<R: Request<Params: Send> + 'static>(
        &self,
        params: R::Params,
    ) -> impl Future<Output = Option<Value>> + use<R> {
        let client = self.client.clone();
        // tower-lsp panics on an answer that nobody waits for, so a task always does.
        let answer = tokio::spawn(async move { client.send_request::<AnyResult<R>>(params).await });
        async { answer.await.ok()?.ok() }
    }
}

/// `R`, with whatever result the client sees fit to give.
struct AnyResult<R>(PhantomData<R>);

impl<R: Request> Request for AnyResult<R> {
    type Params = R::Params;
    type Result = Value;
    const METHOD: &'static str = R::METHOD;
}

/// Asks the client to fetch something again. Asks made while one is unanswered become one.
#[derive(Clone)]
pub(in crate::lsp) struct Refresh(Arc<Notify>);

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

    pub(in crate::lsp) fn ask(&self) {
        self.0.notify_one();
    }
}
