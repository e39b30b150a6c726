//! The whole page.

use super::bars::{Footer, Header, RuleBar, VerdictBar};
use super::dialogs::DialogHost;
use super::lessons::FirstAdvice;
use super::pattern::PatternPage;
use super::side::SidePanel;
use super::views::Views;
use super::widgets::{FileInput, OpenPicker, PaneTabs};
use crate::web::wiring::{OPEN, provide_editor};
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    provide_editor();
    let picker = OpenPicker(NodeRef::new());
    provide_context(picker);
    view! {
        <div class="app">
            <Header />
            <RuleBar />
            <FirstAdvice />
            <VerdictBar />
            <main>
                <Views />
                <SidePanel />
            </main>
            <Footer />
            <PaneTabs />
            <PatternPage />
            <DialogHost />
            <FileInput node=picker.0 then=OPEN />
        </div>
    }
}
