SELECT greet(longest(word)) FROM words('Michael Andy');
