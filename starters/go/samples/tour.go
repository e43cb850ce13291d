package tour

import "fmt"
import (
	str "strings"
)

const (
	Small = iota
	Large
)

var names, ages = []string{"a"}, map[string][2]int{"a": {1, 2}}

type (
	Number interface {
		~int | float64
		fmt.Stringer
		Add(other Number) (sum Number, err error)
	}
	Stack[T any] struct {
		items []T `json:"items"`
		*Log
	}
	Ints  = Stack[int]
	Pipes func(<-chan int, chan<- (int), chan int, ...rune)
)

func (s *Stack[T]) Push(items ...T) {
	s.items = append(s.items[:len(s.items)], items...)
}

func serve(in chan any, done chan bool) (count int) {
	defer func() { done <- true }()
	go fmt.Println(str.Fields("a b")[0], Ints{}.items, names[0], (count + 1) * -2)
loop:
	for i := 0; i < 3; i++ {
		select {
		case value := <-in:
			switch value.(type) {
			case int, []byte:
				continue loop
			default:
				goto end
			}
		}
	}
	for _, name := range names {
		if size := len(name); size > 1 {
			var last = 'z'
			count += int(last)
		} else if name == "" {
			return
		}
	}
	for count > 9 {
		switch {
		case count > 99:
			fallthrough
		default:
			{
				count--
			}
		}
	}
end:
	return count
}
