"""Second, what each row is: a part, or a heading, second source, continuation or remark."""
