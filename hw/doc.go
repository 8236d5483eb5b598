// Package hw describes a reconfigurable intelligent surface as it is really built: the phases
// that an element can take ([Quantiser]), what it reflects in each state ([Cell],
// [AmplitudeModel]), where the elements are ([Layout], [Scene]), and how long a [Pattern] takes to
// reach them ([ControlLink]).
//
// It holds plain definitions, in radians, metres, hertz and seconds unless a name says otherwise.
// Its readers take UTF-8 text. The packages below it talk to boards and instruments.
package hw
