// Go for pull requests.

export const GO_MOD = { "go.mod": "module example.com/shop\n\ngo 1.22\n" };

export const CART = "type Cart struct {\n\titems int\n\ttotal int\n}";

export const goFile = (...declarations) => `${["package shop", ...declarations].join("\n\n")}\n`;

/** Has one finding, `lost-write`, on its second line. */
export const lossy = (name) => `func (c Cart) ${name}() {\n\tc.items++\n}`;

export const sound = (name) => lossy(name).replace("Cart", "*Cart");

/** Keeps what stands before and after it in separate hunks. */
export const filler = (name) =>
  `func ${name}() []int {\n\treturn []int{\n${[1, 2, 3, 4, 5, 6, 7, 8].map((n) => `\t\t${n},\n`).join("")}\t}\n}`;

/** A module whose package has `Cart` in a file of its own. */
export const SHOP = { ...GO_MOD, "cart.go": goFile(CART) };
