use proc_macro2::TokenStream;
use ramure::schema::Schema;
use ramure_grammar::Language;

pub(crate) fn generate(_: &Language, _: &Schema) -> TokenStream {
    TokenStream::new()
}
