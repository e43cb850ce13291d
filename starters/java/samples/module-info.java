open module shop.stock {
    requires transitive java.sql;
    exports shop.stock to shop.till;
    uses shop.Price;
    provides shop.Price with shop.stock.Tour;
}
