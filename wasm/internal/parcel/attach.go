package parcel

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Attach puts the blobs in their places in target, a pointer to the value decoded from the JSON.
// The value shares the blobs' memory.
func (p Parcel) Attach(target any) error {
	for _, blob := range p.Blobs {
		if !place(reflect.ValueOf(target), blob.Path, blob.value()) {
			return &MisplacedError{blob}
		}
	}
	return nil
}

func (b Blob) value() reflect.Value {
	switch b.Kind {
	case Numbers:
		return reflect.ValueOf(asNumbers(b.Data))
	case Strings:
		return reflect.ValueOf(strings.Split(string(b.Data), "\x00"))
	default:
		return reflect.ValueOf(b.Data)
	}
}

func place(at reflect.Value, path []string, value reflect.Value) bool {
	if at.Kind() == reflect.Pointer {
		if at.IsNil() {
			at.Set(reflect.New(at.Type().Elem()))
		}
		return place(at.Elem(), path, value)
	}
	if len(path) == 0 {
		fits := value.Type().AssignableTo(at.Type())
		if fits {
			at.Set(value)
		}
		return fits
	}
	switch at.Kind() {
	case reflect.Struct:
		fields := Fields(at.Type())
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == path[0] })
		return i >= 0 && place(at.FieldByIndex(fields[i].Index), path[1:], value)
	case reflect.Slice:
		i, err := strconv.Atoi(path[0])
		return err == nil && i >= 0 && i < at.Len() && place(at.Index(i), path[1:], value)
	case reflect.Map:
		return placeInMap(at, path, value)
	default:
		return false
	}
}

// placeInMap works on a copy of the entry, since a map's entries cannot be set in place.
func placeInMap(at reflect.Value, path []string, value reflect.Value) bool {
	key := reflect.ValueOf(path[0])
	if key.Type() != at.Type().Key() || !at.MapIndex(key).IsValid() {
		return false
	}
	entry := reflect.New(at.Type().Elem()).Elem()
	entry.Set(at.MapIndex(key))
	placed := place(entry, path[1:], value)
	at.SetMapIndex(key, entry)
	return placed
}
